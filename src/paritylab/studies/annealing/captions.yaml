anneal-map:
  draw: route_figures.winners
  title: Where does the parity layout pay?
  caption: >-
    For each density of terms and each run length, a cell shows the highest success among the routes that
    hardware can run, in a device's ranges and with decoders that do not use the couplings. These decoders do
    unequal work: the layout's is a search, and that of the others is a vote. A cell has a route's colour only
    if simultaneous intervals put that route above all the others in the cell. On the right are two controls
    with no annealer. In a hatched cell no route's interval lies above the best simple classical recipe, and a
    star marks one whose interval lies above the search on the true couplings. The intervals are not corrected
    for the many cells. Blank cells were not run. A layout is uncoupled if its best penalty is 0, so that no
    qubit is coupled to any other.
  answers:
    - question: On three-body problems, does a long anneal do more for the layout than a simple classical recipe?
      claim: cubic-beats-no-annealer
      sentence: >-
        With ideal checks, the layout's success probability minus the best recipe's is {measured} (95%
        interval {low} to {high}, {n} instances). On a grid it is {cubic-beats-no-annealer-grid[measured]},
        and on Zephyr {cubic-beats-no-annealer-zephyr[measured]}. Against noisy signs alone, ideal checks give
        {cubic-beats-no-annealer-noisy-signs[measured]}.
    - question: On sparse graphs, does the layout beat the graph's own minor embedding?
      claim: sparse-parity-vs-minor
      sentence: >-
        The difference in success probability is {measured} (95% interval {low} to {high}).
timing-anneal-work:
  draw: route_figures.work
  title: Success against the classical time for one read
  caption: >-
    Every route gets the same post-processing: a first decoder, and then 0 to 128 greedy descents from
    perturbed copies of its state. Random starts get the same descents and no annealer. Each point has the
    setting that did best on the pilots, at the longest run. The time of the anneal itself is not counted. The
    times are measured, and differ between machines.
  claims: [cubic-parity-at-equal-work*]
  answers:
    - question: At equal classical work on the same chip, does the layout beat the usual reduction to pairs?
      claim: cubic-parity-at-equal-work
      sentence: >-
        The difference in success probability is {measured} (95% interval {low} to {high}). Beside descents
        from random states, with no annealer, it is {cubic-parity-at-equal-work-random[measured]}. If the
        layout gets a search and the reduction only a vote, it is {cubic-parity-vs-reduction[measured]}.
anneal-work:
  draw: route_figures.work
  title: Success against the number of descents
  caption: >-
    These are the runs of the figure above, with counted descents in place of time, so the table is the same
    on every machine. The count leaves out the first decoder. The claim charges the decoder nearest 64 of its
    128 descents.
anneal-routes:
  draw: route_figures.routes
  title: Every route on sparse and three-body problems
  caption: >-
    Each point is the mean success over fresh instances under the path integral, at the route's best setting
    on the pilots. No hardware has the layout's ideal checks, or the terms of the problem with no encoding, so
    those two are yardsticks.
anneal-routes-time:
  draw: route_figures.times
  title: Time to solution on sparse and three-body problems
  caption: >-
    Each point is the median over fresh instances of the sweeps that give a ground state with 99% probability.
    The pilots chose the run length and the setting. A hollow mark is a lower bound, since most instances had
    no hit, and an arrow marks an interval that is open above. The decoders' CPU time is not counted here, and
    is in tables/timing-annealing.csv.
anneal-sparse-questions:
  draw: route_figures.questions
  title: The questions on sparse and three-body problems
  caption: >-
    Each point is a paired difference in success on the same fresh instances. Above the line, the side that is
    named first wins. Claims are judged at the longest run, and the primary test has more instances than are
    shown here.
  claims: [cubic-*, sparse-*]
anneal-dynamics-agree:
  draw: route_figures.dynamics
  title: Three dynamics
  caption: >-
    The longest run is repeated under the path integral, spin-vector Monte Carlo and thermal annealing, with
    every route tuned again for each. The question is whether the routes come in the same order, even if their
    success differs.
  claims: [anneal-dynamics-agree*]
anneal-choices:
  draw: figures.choices
  title: Which route, penalty and decoder
  caption: >-
    Each route has the penalty, energy scale and decoder that did best on pilot runs, and is measured on fresh
    runs. All terms fit a device's ranges; the table also has other regimes, such as one with control errors.
    The grey and black bars use no annealer. One decodes shots from the best of several simple classical
    recipes, and the other runs the decoder's search once on the couplings themselves.
  answers:
    - question: Which route suits this problem on a quantum annealer?
      among: >-
        regime == 'hardware' and help == 'blind' and route in ['grid', 'parity-zephyr', 'chimera', 'zephyr',
        'zephyr-sparse', 'zephyr-reduced']
      sentence: >-
        Of the routes that a chip can hold, {encoding} {leads}. It has {qubits} qubits, a penalty of c =
        {penalty}{uncoupled} and the decoder {decoder}. It reaches the target in {success%} of its simulated
        anneals (95% interval {low%} to {high%}). That is among the decoders that do not use the couplings, of
        which the layout's does more work than a vote.
    - question: Which route would suit it if the hardware could hold any term?
      among: regime == 'hardware' and help == 'blind' and route in ['parity', 'qac']
      sentence: >-
        Of the layout with ideal checks and QAC, {encoding} {leads}. It has {qubits} qubits, a penalty of c =
        {penalty}{uncoupled} and the decoder {decoder}. It reaches the target in {success%} of its anneals
        ({low%} to {high%}).
    - question: Does this problem need an annealer?
      among: regime == 'hardware' and help == 'sees J' and route in ['no-annealer', 'search-alone']
      sentence: >-
        With no annealer, the decoder {decoder} reaches the target in {success%} of its runs ({low%} to
        {high%}).
anneal-success:
  draw: figures.success
  title: Success of one simulated quantum anneal
  caption: >-
    Each point is the mean success over fresh instances, for one encoding at its own best penalty and decoder.
    Within a row, every encoding's decoder may know as much as the others'. The table has every run length,
    the share of instances solved, and the qubits that each encoding uses. QAC and no encoding need a chip
    that couples all pairs, which the others do not.
  answers:
    - question: Does decoding pay on a simulated quantum annealer?
      claim: anneal-decoding-pays
      sentence: >-
        Decoding changes the share of anneals that give the best state by {measured} (95% interval {low} to
        {high}).
    - question: Does the decoded parity layout beat the usual minor embedding?
      claim: anneal-parity-vs-minor
      sentence: >-
        The layout's success probability minus the better embedding's is {measured} (95% interval {low} to
        {high}).
    - question: Does the annealer do more for the layout than a simple classical recipe?
      claim: anneal-beats-no-annealer
      sentence: >-
        The annealer's success probability minus the best recipe's, with the same decoder, is {measured} (95%
        interval {low} to {high}). Monte Carlo sweeps are not physical time, so none of this is a speed on a
        device.
anneal-sweeps:
  draw: figures.sweeps
  title: Time to solution on dense problems
  caption: >-
    The panels show the median over fresh instances of the sweeps that give a ground state with 99%
    probability, and the share of instances with any hit. The pilots chose the run length too. A hollow mark
    is a lower bound, since most instances had no hit, and an arrow marks an interval that is open above.
    Decoders do not use the couplings here; the table has the other cases, and the sweeps for each hit. Monte
    Carlo sweeps are not physical time, and the decoders' CPU time is in tables/timing-annealing.csv.
anneal-penalties:
  draw: figures.penalties
  title: Success against the penalty
  caption: >-
    Every decoder of the parity layout reads the same anneals, which are the pilots'. At c = 0 its qubits do
    not interact, and the annealer only copies the signs of the couplings, with thermal noise.
anneal-decoding-pays:
  draw: figures.question
  title: Does decoding pay on an annealer?
  caption: >-
    Each point is the parity layout's success with decoding minus its success without, with the penalty tuned
    for each. Above the line, decoding wins.
  claims: [anneal-decoding-pays*]
anneal-decoder-or-schedule:
  draw: figures.question
  title: Is it the decoder, or the penalty?
  caption: >-
    Albash, Vinci and Lidar found no gain from a vote over spanning trees. The paper suspects their decoder or
    their parameters. The first panel sets a better decoder against a weaker penalty, and the others change
    one at a time.
  claims: [anneal-decoder-or-schedule*]
anneal-parity-vs-minor:
  draw: figures.question
  title: The parity layout or a minor embedding?
  caption: >-
    Each point is a difference in success probability, or in the share of instances solved. Above the line,
    the parity layout wins. "Chip" is whichever of Chimera and Zephyr did better on the pilots. Both sides
    have their best penalty, and their best decoder of the same kind.
  claims: [anneal-parity-vs-minor*]
anneal-penalty-helps:
  draw: figures.question
  title: Does the penalty help?
  caption: >-
    The left panel compares the best penalty with no penalty. The right panel compares a penalty that rises
    earlier or later than the problem with one that rises in step with the problem.
  claims: [anneal-penalty-helps*]
anneal-beats-no-annealer:
  draw: figures.question
  title: Is the annealer needed?
  caption: >-
    The annealed parity layout is compared with three classical controls: the best simple recipe, noisy signs
    of the couplings, and one search on the couplings themselves. The first two use the same decoder as the
    annealer. Above the line, the annealer wins.
  claims: [anneal-beats-no-annealer*]
anneal-exact-agrees:
  draw: figures.exact
  title: Exact dynamics beside the path integral
  caption: >-
    The same small instances are annealed by the Schrödinger equation, for 2 ns at zero temperature, and by
    the path integral, for 64 sweeps at 12 mK. The levels need not agree. The question is whether the curves
    have the same order and shape.
  claims: [anneal-exact-agrees*]
