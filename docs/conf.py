"""The settings with which `make docs` builds the manual's site."""

import paritylab

project = "paritylab"
release = paritylab.__version__
extensions = ["myst_nb", "numpydoc", "sphinx.ext.autodoc", "sphinxcontrib.programoutput"]
exclude_patterns = ["_build"]

html_theme = "furo"
html_title = f"paritylab {release}"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["outputs.css"]

myst_heading_anchors = 3
default_role = "literal"
highlight_language = "none"
smartquotes = False

autodoc_typehints = "none"
autodoc_member_order = "bysource"
numpydoc_show_class_members = False
# Every public docstring must pass numpydoc's checks, with four exceptions. The summary starts on
# the line of the quotes (GL01), and types stand in the annotations (PR04). An extended summary
# (ES01) and "See Also" (SA01) are optional.
numpydoc_validation_checks = {"all", "GL01", "PR04", "ES01", "SA01"}
# Users never construct the types of results, so these list attributes in place of parameters.
numpydoc_validation_overrides = {"PR01": [r"\A(?![\s\S]*\nParameters\n)[\s\S]*\nAttributes\n"]}

nb_execution_mode = "force"
nb_execution_timeout = 600
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_output_stderr = "remove"
