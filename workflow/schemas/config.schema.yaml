# Written by `make schema`, from the types in each study's config.py.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  results:
    anyOf:
    - type: string
    - type: 'null'
    description: The output folder. Null is `results`, or `results/problems/FILE` for your own problem.
      A folder holds one config's results, so give each config its own.
  seed:
    description: The root of every seed, the instance's included.
    maximum: 9223372036854775807
    minimum: 0
    type: integer
  spins:
    description: K. Past 32 the target is the best state found.
    maximum: 512
    minimum: 3
    type: integer
  instance:
    anyOf:
    - maximum: 1000000000
      minimum: 0
      type: integer
    - type: 'null'
    description: Which instance of the seed's ensemble the figures show. Null is [a typical one](../docs/paper.md#the-instance-in-the-figures)
      for the default `seed` and `spins`, and otherwise 0.
  problem:
    anyOf:
    - $ref: '#/$defs/OwnProblem'
    - type: 'null'
    description: '[Your own problem](../docs/tutorial.md). Past 32 variables, `optimum` may give its known
      best objective. `layout` is a layout''s file, `derived` or `grid`, in place of the triangle. `effort`
      is that of [placing it on the grid](../docs/compiler.md). `penalty_weight` is that of [its constraints](../docs/constraints.md).'
  decoder_files:
    anyOf:
    - items:
        type: string
      maxItems: 1000
      minItems: 0
      type: array
    - type: 'null'
    description: Further files, folders or glob patterns that your own decoders rest on. When one changes,
      [their decoding is run again](../docs/workflow.md#what-reruns).
  ensemble_instances:
    anyOf:
    - maximum: 10000
      minimum: 2
      type: integer
    - type: 'null'
    description: Judge every claim of `paper` and `qac` on so many instances, from instance 0 on. With
      null each ensemble has the size of its own key, and starts after the 32 instances of the pilot.
  speedup_instances:
    description: The instances on which the speed-up is measured.
    maximum: 10000
    minimum: 2
    type: integer
  sign_instances:
    description: On up to so many of those, J is set beside −J and F^(n) is judged.
    maximum: 10000
    minimum: 2
    type: integer
  pattern_instances:
    description: On up to so many of those in turn, all of the paper's claims are judged.
    maximum: 10000
    minimum: 2
    type: integer
  scout_instances:
    description: Other instances, which choose one setting for all. Each search starts from it.
    maximum: 1000
    minimum: 1
    type: integer
  betas:
    description: The grid's values of β. A grid has up to 40,000 points.
    items:
      maximum: 1000000000000.0
      minimum: 0
      type: number
    maxItems: 1000
    minItems: 1
    type: array
  gammas:
    description: The grid's values of γ.
    items:
      maximum: 1000000000000.0
      minimum: 0
      type: number
    maxItems: 1000
    minItems: 1
    type: array
  chains:
    description: The chains at each point.
    maximum: 1000000
    minimum: 1
    type: integer
  steps:
    description: The flips of each chain.
    maximum: 10000000000
    minimum: 3
    type: integer
  window:
    description: The readouts that each chain keeps.
    maximum: 1000000000
    minimum: 1
    type: integer
  stride:
    anyOf:
    - maximum: 999999
      minimum: 1
      type: integer
    - type: 'null'
    description: The flips between those readouts, an odd number. Null spreads them over twelve flips
      a spin.
  decoders:
    description: The decoders, with your own as `module:function`. `none` and `two-vote` are always added;
      on another layout than the triangle, `none` and `nearest`.
    items:
      $ref: '#/$defs/DecoderEntry'
    maxItems: 32
    minItems: 1
    type: array
  rounds:
    description: The n of F^(n), for decoders that do not set their own, and for Fig. 16.
    maximum: 16
    minimum: 1
    type: integer
  point_a:
    anyOf:
    - items:
        maximum: 1000000000000.0
        minimum: 0
        type: number
      maxItems: 2
      minItems: 2
      type: array
    - type: 'null'
    description: '`[beta, gamma]` of A, in place of [the rule](../docs/paper.md#rules).'
  point_b:
    anyOf:
    - items:
        maximum: 1000000000000.0
        minimum: 0
        type: number
      maxItems: 2
      minItems: 2
      type: array
    - type: 'null'
    description: The same for B.
  point_b_prime:
    anyOf:
    - items:
        maximum: 1000000000000.0
        minimum: 0
        type: number
      maxItems: 2
      minItems: 2
      type: array
    - type: 'null'
    description: The same for B′.
  series_chains:
    description: The whole series that are kept at each of those points.
    maximum: 1000
    minimum: 2
    type: integer
  burn_in:
    description: The steps that are dropped from each series.
    maximum: 1000000
    minimum: 0
    type: integer
  fresh_length:
    description: Fresh chains run this many times `steps` at A, and are decoded for this many times `window`
      at B and B′.
    maximum: 100
    minimum: 1
    type: integer
  qac_spins:
    description: The size of the spin glass.
    maximum: 32
    minimum: 2
    type: integer
  qac_instances:
    description: The instances on which QAC's claims are judged.
    maximum: 10000
    minimum: 2
    type: integer
  qac_lengths:
    description: The lengths of the antiferromagnetic chains.
    items:
      maximum: 32
      minimum: 2
      type: integer
    maxItems: 32
    minItems: 1
    type: array
  qac_replicas:
    description: R, the number of replicas.
    maximum: 64
    minimum: 1
    type: integer
  qac_betas:
    description: The QAC grid's values of β.
    items:
      maximum: 1000000000000.0
      minimum: 0
      type: number
    maxItems: 1000
    minItems: 1
    type: array
  qac_gammas:
    description: The QAC grid's values of γ.
    items:
      maximum: 1000000000000.0
      minimum: 0
      type: number
    maxItems: 1000
    minItems: 1
    type: array
  qac_chains:
    description: The chains at each of its points. On the longest chain, the points that may be best get
      sixteen times as many fresh ones.
    maximum: 10000
    minimum: 2
    type: integer
  qac_steps:
    description: The flips of each chain.
    maximum: 10000000
    minimum: 1
    type: integer
  channel_shots:
    description: The words sent for exact posterior decoding, and for the repetition code.
    maximum: 1000000
    minimum: 4
    type: integer
  channel_exact_spins:
    description: K for exact posterior decoding.
    maximum: 14
    minimum: 3
    type: integer
  channel_sampled_shots:
    description: The words sent for sampled posterior decoding.
    maximum: 100000
    minimum: 4
    type: integer
  channel_sampled_spins:
    description: K for sampled posterior decoding.
    maximum: 64
    minimum: 3
    type: integer
  flip_sizes:
    description: The values of K at which decoders are compared under independent flips.
    items:
      maximum: 128
      minimum: 3
      type: integer
    maxItems: 32
    minItems: 1
    type: array
  flip_rates:
    description: The flip probabilities.
    items:
      exclusiveMaximum: 0.5
      exclusiveMinimum: 0
      type: number
    maxItems: 100
    minItems: 1
    type: array
  flip_shots:
    description: The readouts at each K and probability. Other layouts get a fifth as many.
    maximum: 10000000
    minimum: 1
    type: integer
  verdict_sizes:
    description: The values of K in the verdict study.
    items:
      maximum: 32
      minimum: 4
      type: integer
    maxItems: 32
    minItems: 1
    type: array
  verdict_instances:
    description: The fresh instances of each size, on which methods are measured.
    maximum: 10000
    minimum: 2
    type: integer
  verdict_pilots:
    description: The pilot instances of each size and tuning, on which methods are tuned.
    maximum: 1000
    minimum: 1
    type: integer
  verdict_tunings:
    description: The independent tunings of each method. The fresh instances take them in turn.
    maximum: 100
    minimum: 1
    type: integer
  verdict_budget:
    description: Nominal CPU seconds for one method on one instance, turned into flips by a fixed cost
      model.
    exclusiveMinimum: 0
    maximum: 10000
    type: number
  anneal_sizes:
    description: The values of K at which the encodings are annealed.
    items:
      maximum: 32
      minimum: 4
      type: integer
    maxItems: 32
    minItems: 1
    type: array
  anneal_instances:
    description: The fresh instances of each family. With your own problem, the fresh repetitions.
    maximum: 10000
    minimum: 2
    type: integer
  anneal_pilots:
    description: The further ones on which penalties and decoders are chosen.
    maximum: 1000
    minimum: 1
    type: integer
  anneal_reads:
    description: The anneals of each fresh instance at each setting.
    maximum: 10000
    minimum: 1
    type: integer
  anneal_pilot_reads:
    description: Those of each pilot.
    maximum: 10000
    minimum: 1
    type: integer
  anneal_schedules:
    description: The schedules. Claims are judged on `dwave` if it is among them.
    items:
      enum:
      - dwave
      - linear
      type: string
    maxItems: 2
    minItems: 1
    type: array
  anneal_millikelvin:
    description: The temperatures. Claims are judged at the lowest.
    items:
      exclusiveMaximum: 1000
      exclusiveMinimum: 1
      type: number
    maxItems: 8
    minItems: 1
    type: array
  anneal_sweeps:
    description: The run lengths for those sizes and your own problem. Claims are judged at the longest.
    items:
      maximum: 1000000
      minimum: 2
      type: integer
    maxItems: 8
    minItems: 1
    type: array
  anneal_penalties:
    description: The values of c in C = cB, among which every encoding chooses. They must include 0.
    items:
      maximum: 1000000000000.0
      minimum: 0
      type: number
    maxItems: 32
    minItems: 2
    type: array
  anneal_scales:
    description: The shares of a device's ranges that the terms may fill. Each route chooses one.
    items:
      exclusiveMinimum: 0
      maximum: 1
      type: number
    maxItems: 8
    minItems: 1
    type: array
  anneal_cubic:
    description: The three-body problems, each as [variables, terms]. The primary test is on [20, 40]
      if that is among them, and else on the first.
    items:
      items:
        maximum: 200
        minimum: 4
        type: integer
      maxItems: 2
      minItems: 2
      type: array
    maxItems: 8
    minItems: 1
    type: array
  anneal_regular:
    description: The numbers of nodes of the 3-regular graphs. They must be even.
    items:
      maximum: 32
      minimum: 4
      type: integer
    maxItems: 8
    minItems: 1
    type: array
  anneal_sparse_sweeps:
    description: The run lengths for both. Beyond 256, pilots try only the best three settings.
    items:
      maximum: 1000000
      minimum: 2
      type: integer
    maxItems: 8
    minItems: 1
    type: array
  anneal_primary_instances:
    description: The fresh instances of the primary test, if that is more than `anneal_instances`.
    maximum: 10000
    minimum: 2
    type: integer
  anneal_effort:
    description: The compiler's effort for each layout on a grid.
    exclusiveMinimum: 0
    maximum: 100
    type: number
  anneal_exact_sizes:
    description: The values of K at which exact dynamics is set beside the path integral.
    items:
      maximum: 7
      minimum: 4
      type: integer
    maxItems: 4
    minItems: 1
    type: array
  anneal_exact_instances:
    description: The instances of each of those sizes. K = 7, which has 21 qubits, gets a quarter as many.
    maximum: 1000
    minimum: 1
    type: integer
$defs:
  OwnProblem:
    additionalProperties: false
    properties:
      path:
        title: Path
        type: string
      format:
        anyOf:
        - enum:
          - biqmac
          - orlib
          - rudy
          - edgelist
          - dimacs
          - cnf
          - wcnf
          - opb
          - mps
          - qbsolv
          - lp
          - coo
          - pauli
          - bqpjson
          - openqaoa
          - dimod
          - dict
          - terms
          - matrix
          - mtx
          type: string
        - type: 'null'
        default: null
        title: Format
      maximize:
        anyOf:
        - type: boolean
        - type: 'null'
        default: null
        title: Maximize
      vartype:
        anyOf:
        - enum:
          - spin
          - binary
          type: string
        - type: 'null'
        default: null
        title: Vartype
      problem_number:
        anyOf:
        - maximum: 1000000
          minimum: 1
          type: integer
        - type: 'null'
        default: null
        title: Problem Number
      penalty_weight:
        anyOf:
        - exclusiveMinimum: 0
          type: number
        - type: 'null'
        default: null
        title: Penalty Weight
      layout:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        title: Layout
      effort:
        anyOf:
        - maximum: 1000
          minimum: 0
          type: number
        - type: 'null'
        default: null
        title: Effort
      optimum:
        anyOf:
        - type: number
        - type: 'null'
        default: null
        title: Optimum
    required:
    - path
    title: OwnProblem
    type: object
    x-wanted: '`{path: FILE}`, with `format`, `maximize`, `vartype`, `problem_number`, `penalty_weight`,
      `layout`, `effort` and `optimum` if wanted, where the format is one of biqmac, orlib, rudy, edgelist,
      dimacs, cnf, wcnf, opb, mps, qbsolv, lp, coo, pauli, bqpjson, openqaoa, dimod, dict, terms, matrix,
      mtx'
  DecoderEntry:
    additionalProperties: true
    description: One decoder in the config. Further keys are its options, which the decoder checks.
    properties:
      name:
        title: Name
        type: string
      label:
        anyOf:
        - pattern: ^[A-Za-z_][^\n$]{0,79}$
          type: string
        - type: 'null'
        default: null
        title: Label
    required:
    - name
    title: DecoderEntry
    type:
    - string
    - object
    x-wanted: 'names, or entries such as `{name: iterated, rounds: 3, label: F3}`'
