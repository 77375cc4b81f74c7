packages:
  - packages/*
  - apps/*
  - docs

catalog:
  ml-matrix: ^6.15.1
  zod: ^4.6.7

onlyBuiltDependencies:
  - esbuild
