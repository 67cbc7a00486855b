experiment-by:
  draw: figures.success
  title: Success against {setting}
  caption: >-
    Each point is a row of the summary, and its bar is the 95% interval. Each panel holds the other settings
    fixed, and the decoders stand slightly apart. "no device" is the control, which decodes shots from the best of several simple classical recipes.
experiment-threshold:
  draw: figures.threshold
  title: Failure against the error rate
  caption: >-
    Each panel is one decoder, and the bars are 95% intervals. Below a decoder's threshold, a larger code fails
    less often than a smaller one. An open triangle marks a point with no failure, and stands at the upper end of
    its interval.
