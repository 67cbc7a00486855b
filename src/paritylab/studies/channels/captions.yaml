repetition:
  draw: figures.repetition
  title: The repetition code
  caption: >-
    The sampled failure rates are drawn beside their closed forms. On the binary channel an even number of
    copies does no better than one fewer.
  claims: [repetition-*]
nishimori:
  draw: figures.nishimori
  title: MAP against MPM decoding
  caption: >-
    The share of wrong physical spins is drawn against the decoding temperature. Theory puts the minimum at
    the Nishimori temperature, the dashed line. All temperatures decode the same words, so differences are
    surer than the bars suggest.
  claims: [nishimori*, mpm-*]
  if_inconclusive:
    nishimori*: >-
      Any difference is small. At the best other temperature the share of wrong bits is between {low} and {high} above
      that at the Nishimori temperature, where a negative number means below. Theory says that it cannot be below.
    mpm-*: >-
      Any difference is small. Taking the likeliest word changes the share of wrong bits by between {low} and {high}.
      Theory says that it cannot lower it.
