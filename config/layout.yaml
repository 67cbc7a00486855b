# These replace the values of problem.yaml whenever `problem` has a `layout`, on which the
# triangle's own decoders cannot run.
decoders: [none, bit-flip, bp, nearest, lowest-energy]
