repetition:
  draw: figures.repetition
  title: The repetition code
  caption: >-
    Sampled failures against the closed forms. On the binary channel an even number of copies does no
    better than one fewer.
  claims: [repetition-*]
nishimori:
  draw: figures.nishimori
  title: MAP against MPM decoding
  caption: >-
    Wrong physical spins against the decoding temperature. Theory puts the minimum at the Nishimori
    temperature, the dashed line. All temperatures decode the same words, so differences are surer than
    the bars suggest.
  claims: [nishimori*, mpm-*]
