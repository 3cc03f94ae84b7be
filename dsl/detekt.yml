# Changes to detekt's defaults.
complexity:
  # Builders and operator scopes are flat vocabularies.
  TooManyFunctions:
    thresholdInFiles: 26
    thresholdInClasses: 16
    thresholdInObjects: 16
  LongParameterList:
    ignoreDefaultParameters: true
    functionThreshold: 7
  CyclomaticComplexMethod:
    ignoreNestingFunctions: true
naming:
  # Physics writes U, V, J and L.
  VariableNaming:
    variablePattern: '[a-z][A-Za-z0-9]*|[A-Z]'
  MatchingDeclarationName:
    active: false
  # The language is one package, as its users import it, in a folder for each layer.
  InvalidPackageDeclaration:
    excludes: ['**/dqmc/dsl/*/*.kt']
performance:
  SpreadOperator:
    active: false
style:
  # Equations keep their numbers.
  MagicNumber:
    active: false
  # The formatter wraps code, but not a message.
  MaxLineLength:
    maxLineLength: 160
  ReturnCount:
    max: 3
    excludeGuardClauses: true
