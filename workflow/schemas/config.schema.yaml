$schema: https://json-schema.org/draft/2020-12/schema
# x-set: order and repeats do not matter. x-shorthand: a plain string stands for this key.
# A description completes the sentence "Give ..." in an error message.
type: object
additionalProperties: false
properties:
  results:
    description: "the name of a folder, without braces"
    type: [string, 'null']
    pattern: ^[^{}\n]+$
  seed:
    description: "a whole number that is not negative"
    type: integer
    minimum: 0
    maximum: 9223372036854775807
  spins:
    description: "a whole number from 3 to 512"
    type: integer
    minimum: 3
    maximum: 512
  problem:
    description: "{path: FILE, format: FORMAT}, with maximize and optimum if wanted"
    type: [object, "null"]
    additionalProperties: false
    required: [path, format]
    properties:
      path: {type: string}
      format: {type: string, enum: [biqmac, rudy, qbsolv, coo, matrix, dimod]}
      maximize: {type: [boolean, "null"]}
      optimum: {type: [number, "null"]}
  betas:
    description: "a list of 1 to 1,000 numbers that are not negative, such as [1, 2.5]"
    type: array
    x-set: true
    minItems: 1
    maxItems: 1000
    items: {type: number, minimum: 0, maximum: 1000000000000.0}
  gammas:
    description: "a list of 1 to 1,000 numbers that are not negative, such as [1, 2.5]"
    type: array
    x-set: true
    minItems: 1
    maxItems: 1000
    items: {type: number, minimum: 0, maximum: 1000000000000.0}
  chains:
    description: "a whole number from 1 to 1,000,000"
    type: integer
    minimum: 1
    maximum: 1000000
  steps:
    description: "a whole number from 3 to 10,000,000,000"
    type: integer
    minimum: 3
    maximum: 10000000000
  window:
    description: "a whole number from 1 to 1,000,000,000"
    type: integer
    minimum: 1
    maximum: 1000000000
  stride:
    description: "an odd number, since the chain has period 2, or null"
    type: [integer, 'null']
    minimum: 1
    maximum: 999999
    not: {type: integer, multipleOf: 2}
  decoders:
    description: "a list of names, or of entries such as {name: iterated, rounds: 3, label: F3}"
    type: array
    minItems: 1
    maxItems: 32
    items:
      type: object
      x-shorthand: name
      additionalProperties: true
      required: [name]
      properties:
        name: {type: string}
        label: {type: string, pattern: "^[A-Za-z_][^\\n$]{0,79}$"}
  rounds:
    description: "a whole number from 1 to 16"
    type: integer
    minimum: 1
    maximum: 16
  point_a:
    description: "a pair [beta, gamma], or null"
    type: [array, 'null']
    minItems: 2
    maxItems: 2
    items: {type: number, minimum: 0, maximum: 1000000000000.0}
  point_b:
    description: "a pair [beta, gamma], or null"
    type: [array, 'null']
    minItems: 2
    maxItems: 2
    items: {type: number, minimum: 0, maximum: 1000000000000.0}
  point_b_prime:
    description: "a pair [beta, gamma], or null"
    type: [array, 'null']
    minItems: 2
    maxItems: 2
    items: {type: number, minimum: 0, maximum: 1000000000000.0}
  series_chains:
    description: "a whole number from 2 to 1,000"
    type: integer
    minimum: 2
    maximum: 1000
  burn_in:
    description: "a whole number from 0 to 1,000,000"
    type: integer
    minimum: 0
    maximum: 1000000
  fresh_length:
    description: "a whole number from 1 to 100"
    type: integer
    minimum: 1
    maximum: 100
  qac_spins:
    description: "a whole number from 2 to 32"
    type: integer
    minimum: 2
    maximum: 32
  qac_lengths:
    description: "a list of whole numbers from 2 to 32"
    type: array
    x-set: true
    minItems: 1
    maxItems: 32
    items: {type: integer, minimum: 2, maximum: 32}
  qac_replicas:
    description: "a whole number from 1 to 64"
    type: integer
    minimum: 1
    maximum: 64
  qac_betas:
    description: "a list of 1 to 1,000 numbers that are not negative, such as [1, 2.5]"
    type: array
    x-set: true
    minItems: 1
    maxItems: 1000
    items: {type: number, minimum: 0, maximum: 1000000000000.0}
  qac_gammas:
    description: "a list of 1 to 1,000 numbers that are not negative, such as [1, 2.5]"
    type: array
    x-set: true
    minItems: 1
    maxItems: 1000
    items: {type: number, minimum: 0, maximum: 1000000000000.0}
  qac_chains:
    description: "a whole number from 2 to 10,000"
    type: integer
    minimum: 2
    maximum: 10000
  qac_steps:
    description: "a whole number from 1 to 10,000,000"
    type: integer
    minimum: 1
    maximum: 10000000
  channel_shots:
    description: "a whole number from 4 to 1,000,000"
    type: integer
    minimum: 4
    maximum: 1000000
  channel_exact_spins:
    description: "a whole number from 3 to 14"
    type: integer
    minimum: 3
    maximum: 14
  channel_sampled_shots:
    description: "a whole number from 4 to 100,000"
    type: integer
    minimum: 4
    maximum: 100000
  channel_sampled_spins:
    description: "a whole number from 3 to 64"
    type: integer
    minimum: 3
    maximum: 64
  flip_sizes:
    description: "a list of whole numbers from 3 to 128"
    type: array
    x-set: true
    minItems: 1
    maxItems: 32
    items: {type: integer, minimum: 3, maximum: 128}
  flip_rates:
    description: "a list of probabilities between 0 and 0.5"
    type: array
    x-set: true
    minItems: 1
    maxItems: 100
    items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 0.5}
  flip_shots:
    description: "a whole number from 1 to 10,000,000"
    type: integer
    minimum: 1
    maximum: 10000000
  verdict_sizes:
    description: "a list of whole numbers from 4 to 32"
    type: array
    x-set: true
    minItems: 1
    maxItems: 32
    items: {type: integer, minimum: 4, maximum: 32}
  verdict_instances:
    description: "a whole number from 2 to 10,000"
    type: integer
    minimum: 2
    maximum: 10000
  verdict_pilots:
    description: "a whole number from 1 to 1,000"
    type: integer
    minimum: 1
    maximum: 1000
  verdict_budget:
    description: "a number of seconds above 0 and up to 10,000"
    type: number
    exclusiveMinimum: 0
    maximum: 10000
