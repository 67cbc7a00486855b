"""Noisy channels, and the Nishimori temperature."""

from paritylab.pipeline.config.loading import Config
from paritylab.pipeline.study import Study
from paritylab.studies.channels.config import StudyKeys
from paritylab.studies.channels.settings import Transmission, Transmissions

# The middle flip probability and the middle Gaussian width spoil about as many signs.
NOISES = {"binary": (0.1, 0.25, 0.4), "gaussian": (1.0, 1.5, 3.0)}
PARITY_CODES = ("exact", "sampled")


class Channels(Study):
    target = "channels"
    title = "Channels"
    claims = ("claims-channels",)

    def __init__(self, config: Config) -> None:
        super().__init__(config)
        self.keys = config.section(StudyKeys)

    def transmission(self, code: str, channel: str) -> Transmission:
        keys = self.keys
        noises = NOISES[channel]
        shots, size, used = {
            "repetition": (keys.channel_shots, 9, noises),
            "exact": (keys.channel_shots, keys.channel_exact_spins, noises[1:2]),
            "sampled": (keys.channel_sampled_shots, keys.channel_sampled_spins, noises[1:2]),
        }[code]
        return Transmission(code, channel, shots, size, used)

    @property
    def transmissions(self) -> Transmissions:
        return Transmissions(
            tuple(self.transmission("repetition", channel) for channel in NOISES),
            tuple(self.transmission(code, channel) for code in PARITY_CODES for channel in NOISES),
        )

    @property
    def decoding_seconds(self) -> float:
        return 0.02 * self.keys.channel_sampled_shots + 1e-4 * self.keys.channel_shots
