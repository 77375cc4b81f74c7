format: 1
title: A lag with a dead time
data:
  sampleTime: 1
  input: [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
  output: [5, 5, 5, 5.44, 6.06, 6.43, 6.65, 6.79, 6.87, 6.92, 6.95, 6.97, 6.98, 6.99]
model: { poles: 1, zeros: 0, steadyState: free, delay: true }
criterion: least-squares
optimizer: { name: levenberg-marquardt, maxEvaluations: 500 }
