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
    description: The seed from which all other seeds are derived, including those of the instances.
    maximum: 9223372036854775807
    minimum: 0
    type: integer
  spins:
    description: The number K of logical spins. With more than 32, the target is the best state found.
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
    description: '[Your own problem](../docs/tutorial.md). With more than 32 variables, `optimum` may
      give its best known objective. `layout` replaces the triangle by a layout''s file, `derived` or
      `grid`, and is `derived` by default if the triangle cannot hold the problem. `effort`, a `shape`
      such as 8x8, a file of `dead` sites and `conditions` such as `a*b=-1` go to [the grid compiler](../docs/compiler.md);
      a derived layout takes the conditions too. `penalty_weight` weighs the problem''s [constraints](../docs/constraints.md).'
  experiment:
    anyOf:
    - type:
      - string
      - object
      x-wanted: the path of a sample sheet, or a mapping
    - type: 'null'
    description: '[Your own runs](../docs/experiments.md), as a sample sheet or as a mapping whose lists
      are swept. With this key, the default target is `experiment`.'
  decoder_files:
    anyOf:
    - items:
        type: string
      maxItems: 1000
      minItems: 0
      type: array
    - type: 'null'
    description: Further files, folders or glob patterns that your own decoders depend on. When one changes,
      [their decoding is run again](../docs/workflow.md#what-reruns).
  ensemble_instances:
    anyOf:
    - maximum: 10000
      minimum: 2
      type: integer
    - type: 'null'
    description: If this is set, every claim of `paper` and `qac` is judged on this many instances, starting
      at instance 0. With null, each ensemble has the size given by its own key, and starts after the
      32 instances of the trial run.
  speedup_instances:
    description: The number of instances on which the speed-up is measured.
    maximum: 10000
    minimum: 2
    type: integer
  sign_instances:
    description: The number of instances on which J is compared with −J, and on which F^(n) is judged.
      They are the first of the `speedup_instances`.
    maximum: 10000
    minimum: 2
    type: integer
  pattern_instances:
    description: The number of instances on which all of the paper's claims are judged. They are the first
      of the `sign_instances`.
    maximum: 10000
    minimum: 2
    type: integer
  scout_instances:
    description: The number of pilot instances that choose one A and one B for the whole ensemble. The
      search on each instance starts from these points.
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
    description: The number of Markov chains at each grid point.
    maximum: 1000000
    minimum: 1
    type: integer
  steps:
    description: The number of flips in each chain.
    maximum: 10000000000
    minimum: 3
    type: integer
  window:
    description: The number of readouts that each chain keeps for decoding.
    maximum: 1000000000
    minimum: 1
    type: integer
  stride:
    anyOf:
    - maximum: 999999
      minimum: 1
      type: integer
    - type: 'null'
    description: The number of flips between two kept readouts, which must be odd. Null spreads the readouts
      over twelve flips for each physical spin.
  decoders:
    description: The decoders, with your own as `module:function`. `none` and `two-vote` are always added;
      on another layout than the triangle, `none` and `nearest`.
    items:
      $ref: '#/$defs/DecoderEntry'
    maxItems: 32
    minItems: 1
    type: array
  rounds:
    description: The number n of rounds in F^(n). It applies to Fig. 16, and to decoders that do not set
      their own.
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
    description: The point A as `[beta, gamma]`. Null chooses it by [the rule](../docs/paper.md#rules).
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
    description: The point B as `[beta, gamma]`. Null chooses it by the same rule.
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
    description: The point B′ as `[beta, gamma]`. Null chooses it by the same rule.
  series_chains:
    description: The number of chains whose every step is kept, at each of A, B and B′.
    maximum: 1000
    minimum: 2
    type: integer
  burn_in:
    description: The number of steps that are dropped from the start of each of the `series_chains`.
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
    description: The number of logical spins of the QAC study's spin glass.
    maximum: 32
    minimum: 2
    type: integer
  qac_instances:
    description: The number of instances on which the claims about QAC are judged.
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
    description: The number R of replicas.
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
    description: The number of Markov chains at each point of the QAC grid. For the longest antiferromagnet,
      the points that may be best get sixteen times as many fresh chains.
    maximum: 10000
    minimum: 2
    type: integer
  qac_steps:
    description: The number of flips in each Markov chain of the QAC study.
    maximum: 10000000
    minimum: 1
    type: integer
  channel_shots:
    description: The number of code words that are sent for exact posterior decoding, and for the repetition
      code.
    maximum: 1000000
    minimum: 4
    type: integer
  channel_exact_spins:
    description: The number of logical spins for exact posterior decoding.
    maximum: 14
    minimum: 3
    type: integer
  channel_sampled_shots:
    description: The number of code words that are sent for sampled posterior decoding.
    maximum: 100000
    minimum: 4
    type: integer
  channel_sampled_spins:
    description: The number of logical spins for sampled posterior decoding.
    maximum: 64
    minimum: 3
    type: integer
  flip_sizes:
    description: The numbers of logical spins at which decoders are compared under independent flips.
    items:
      maximum: 128
      minimum: 3
      type: integer
    maxItems: 32
    minItems: 1
    type: array
  flip_rates:
    description: The probabilities with which each physical spin is flipped.
    items:
      exclusiveMaximum: 0.5
      exclusiveMinimum: 0
      type: number
    maxItems: 100
    minItems: 1
    type: array
  flip_shots:
    description: The number of readouts at each size and probability. Layouts other than the triangle
      get a fifth as many, and each device with readout noise a tenth, from 100 to 2,000.
    maximum: 10000000
    minimum: 1
    type: integer
  verdict_sizes:
    description: The numbers of logical spins in the verdict study.
    items:
      maximum: 32
      minimum: 4
      type: integer
    maxItems: 32
    minItems: 1
    type: array
  verdict_instances:
    description: The number of fresh instances at each size, on which the methods are measured.
    maximum: 10000
    minimum: 2
    type: integer
  verdict_pilots:
    description: The number of pilot instances for each size and tuning, on which the methods are tuned.
    maximum: 1000
    minimum: 1
    type: integer
  verdict_tunings:
    description: The number of independent tunings of each method. The fresh instances use them in turn.
    maximum: 100
    minimum: 1
    type: integer
  verdict_budget:
    description: The nominal CPU seconds for one method on one instance. A fixed model of costs turns
      them into a number of flips.
    exclusiveMinimum: 0
    maximum: 10000
    type: number
  anneal_sizes:
    description: The numbers of logical spins of the annealing study's dense problems.
    items:
      maximum: 32
      minimum: 4
      type: integer
    maxItems: 32
    minItems: 1
    type: array
  anneal_instances:
    description: The number of fresh instances in each family. With your own problem, this is the number
      of fresh repetitions.
    maximum: 10000
    minimum: 2
    type: integer
  anneal_pilots:
    description: The number of pilot instances in each family, on which penalties and decoders are chosen.
    maximum: 1000
    minimum: 1
    type: integer
  anneal_reads:
    description: The number of reads of each fresh instance at each setting.
    maximum: 10000
    minimum: 1
    type: integer
  anneal_pilot_reads:
    description: The number of reads of each pilot instance at each setting.
    maximum: 10000
    minimum: 1
    type: integer
  anneal_schedules:
    description: The annealing schedules, `dwave` or `linear`. Claims are judged on `dwave` if it is listed.
    items:
      enum:
      - dwave
      - linear
      type: string
    maxItems: 2
    minItems: 1
    type: array
  anneal_millikelvin:
    description: The annealer's temperatures in millikelvin. Claims are judged at the lowest.
    items:
      exclusiveMaximum: 1000
      exclusiveMinimum: 1
      type: number
    maxItems: 8
    minItems: 1
    type: array
  anneal_sweeps:
    description: The lengths of an anneal in sweeps, for the dense problems and your own. Claims are judged
      at the longest.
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
    description: The families of three-body problems, each as [variables, terms]. The primary test uses
      [20, 40] if it is listed, and otherwise the first family.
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
    description: The lengths of an anneal in sweeps, for the three-body problems and the 3-regular graphs.
      Beyond 256 sweeps, the pilots try only the best three settings.
    items:
      maximum: 1000000
      minimum: 2
      type: integer
    maxItems: 8
    minItems: 1
    type: array
  anneal_primary_instances:
    description: The number of fresh instances in the primary test, if it exceeds `anneal_instances`.
    maximum: 10000
    minimum: 2
    type: integer
  anneal_effort:
    description: The compiler's effort for each layout on a grid.
    exclusiveMinimum: 0
    maximum: 100
    type: number
  anneal_exact_sizes:
    description: The numbers of logical spins at which exact dynamics is compared with the path integral.
    items:
      maximum: 7
      minimum: 4
      type: integer
    maxItems: 4
    minItems: 1
    type: array
  anneal_exact_instances:
    description: The number of instances at each of the `anneal_exact_sizes`. Seven spins take 21 qubits,
      and get a quarter as many instances.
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
      shape:
        anyOf:
        - type: string
        - maxItems: 2
          minItems: 2
          prefixItems:
          - type: integer
          - type: integer
          type: array
        - type: 'null'
        default: null
        title: Shape
      dead:
        anyOf:
        - type: string
        - type: 'null'
        default: null
        title: Dead
      conditions:
        anyOf:
        - type: string
        - additionalProperties:
            type: integer
          type: object
        - type: 'null'
        default: null
        title: Conditions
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
      `layout`, `effort`, `shape`, `dead`, `conditions` and `optimum` if wanted, where the format is one
      of biqmac, orlib, rudy, edgelist, dimacs, cnf, wcnf, opb, mps, qbsolv, lp, coo, pauli, bqpjson,
      openqaoa, dimod, dict, terms, matrix, mtx'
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
