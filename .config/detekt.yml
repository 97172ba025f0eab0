# Only the departures from detekt's defaults.
complexity:
  LongParameterList:
    ignoreDefaultParameters: true
  TooManyFunctions:
    # A Lincheck subject or an adapter has one small function for each operation.
    thresholdInFiles: 20
    thresholdInClasses: 20
style:
  # Tests and workloads are made of literal sizes and keys.
  MagicNumber:
    excludes: ['**/test/**', '**/benchmarks/**']
  ReturnCount:
    max: 4
