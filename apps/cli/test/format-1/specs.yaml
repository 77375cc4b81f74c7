format: 1
plant: { file: fit-result.json }
design: { integrator: true, maxOrder: 1 }
specs:
  - { gain: S, maxDb: 4 }
  - { overshootPercent: 5 }
  - { settlingTime: 20, bandPercent: 2 }
