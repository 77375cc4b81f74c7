packages:
  - packages/*
  - apps/*
  - docs

catalog:
  zod: ^4.6.7

onlyBuiltDependencies:
  - esbuild
