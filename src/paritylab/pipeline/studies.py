"""What each study makes: its figures, with the functions that draw them, and its claims."""

FIGURES = {
    "paper": {
        "fig02": "studies.paper.figures.layouts.drawing",
        "fig03": "studies.paper.figures.layouts.drawing",
        "fig04": "studies.paper.figures.layouts.drawing",
        "fig06": "studies.paper.figures.layouts.drawing",
        "fig07": "studies.paper.figures.matrices.couplings",
        "fig08": "plotting.landscapes.three_landscapes",
        "fig09": "studies.paper.figures.matrices.galleries",
        "fig10": "studies.paper.figures.spectra.spectra",
        "fig11": "studies.paper.figures.matrices.galleries",
        "fig12": "studies.paper.figures.spectra.spectra",
        "fig13": "studies.paper.figures.matrices.example",
        "fig14": "studies.paper.figures.matrices.flaw",
        "fig15": "studies.paper.figures.matrices.reversed_instance",
        "fig16": "studies.paper.figures.matrices.rounds",
        "figA1": "studies.paper.figures.toy.levels",
        "figA2": "studies.paper.figures.toy.laws",
        "figA4": "studies.paper.figures.toy.algorithms",
        "decoder-landscapes": "plotting.landscapes.by_decoder",
    },
    "own": {
        "fig07": "studies.paper.figures.matrices.couplings",
        "fig08": "plotting.landscapes.three_landscapes",
        "decoder-landscapes": "plotting.landscapes.by_decoder",
        "thermal-readouts": "studies.decoders.figures.thermal",
    },
    "qac": {
        "qac-glass": "studies.qac.figures.glass",
        "qac-chains": "studies.qac.figures.chains",
        "qac-uncoupled": "studies.qac.figures.uncoupled",
        "qac-ground-states": "studies.qac.figures.ground_states",
    },
    "channels": {
        "repetition": "studies.channels.figures.repetition",
        "nishimori": "studies.channels.figures.nishimori",
    },
    "decoders": {
        "independent-flips": "studies.decoders.figures.failures",
        "timing-decoders": "studies.decoders.figures.times",
        "thermal-readouts": "studies.decoders.figures.thermal",
    },
    "verdict": {
        "verdict-flips": "studies.verdict.figures.costs",
        "timing-verdict": "studies.verdict.figures.costs",
        "verdict-speedup": "studies.verdict.figures.speedup",
        "timing-speedup": "studies.verdict.figures.speedup",
        "verdict-controls": "studies.verdict.figures.controls",
        "verdict-rounds": "studies.verdict.figures.rounds",
        "verdict-spread": "studies.verdict.figures.spread",
        "timing-unencoded": "studies.verdict.figures.unencoded",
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
