"""What each study makes: its figures, with the functions that draw them, and its claims."""

FIGURES = {
    "paper": {
        "fig02": "layouts.drawing",
        "fig03": "layouts.drawing",
        "fig04": "layouts.drawing",
        "fig06": "layouts.drawing",
        "fig07": "matrices.couplings",
        "fig08": "landscapes.three_landscapes",
        "fig09": "matrices.galleries",
        "fig10": "spectra.spectra",
        "fig11": "matrices.galleries",
        "fig12": "spectra.spectra",
        "fig13": "matrices.example",
        "fig14": "matrices.flaw",
        "fig15": "matrices.reversed_instance",
        "fig16": "matrices.rounds",
        "figA1": "toy.levels",
        "figA2": "toy.laws",
        "figA4": "toy.algorithms",
        "decoder-landscapes": "landscapes.by_decoder",
    },
    "own": {
        "fig07": "matrices.couplings",
        "fig08": "landscapes.three_landscapes",
        "decoder-landscapes": "landscapes.by_decoder",
        "thermal-readouts": "comparison.thermal",
    },
    "qac": {
        "qac-glass": "qac.glass",
        "qac-chains": "qac.chains",
        "qac-uncoupled": "qac.uncoupled",
        "qac-ground-states": "qac.ground_states",
    },
    "channels": {"repetition": "channels.repetition", "nishimori": "channels.nishimori"},
    "decoders": {
        "independent-flips": "comparison.failures",
        "timing-decoders": "comparison.times",
        "thermal-readouts": "comparison.thermal",
    },
    "verdict": {
        "verdict-flips": "verdict.costs",
        "timing-verdict": "verdict.costs",
        "verdict-speedup": "verdict.speedup",
        "timing-speedup": "verdict.speedup",
        "verdict-controls": "verdict.controls",
        "verdict-rounds": "verdict.rounds",
        "verdict-spread": "verdict.spread",
        "timing-unencoded": "verdict.unencoded",
    },
}

CLAIMS = {
    "paper": ["claims-paper", "claims-appendix"],
    "own": [],
    "qac": ["claims-qac-exact", "claims-qac-landscapes"],
    "channels": ["claims-channels"],
    "decoders": ["claims-flips", "claims-thermal"],
    "verdict": ["claims-verdict", "timing-claims"],
}

VERDICT_TABLES = [
    *FIGURES["verdict"],
    *CLAIMS["verdict"],
    "verdict-instances",
    "verdict-growth",
    "timing-growth",
]
