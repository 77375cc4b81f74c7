format: 1
plant: 1/(s(s + 1))
gamma: 1.4
target: { sensitivity: s(s + 3)/(s^2 + 3s + 4), from: 0.01, to: 100, points: 4 }
