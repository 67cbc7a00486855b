"""The manual's site, for `make docs`."""

import paritylab

project, release = "paritylab", paritylab.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinxcontrib.programoutput"]
exclude_patterns = ["_build"]
html_theme, html_title, html_show_copyright = "furo", f"paritylab {release}", False
html_static_path, html_css_files = ["_static"], ["outputs.css"]
myst_heading_anchors = 3
default_role, highlight_language, smartquotes = "literal", "none", False
autodoc_typehints, autodoc_member_order = "none", "bysource"
nb_execution_mode, nb_execution_timeout = "force", 600
nb_execution_in_temp, nb_execution_raise_on_error = True, True
nb_output_stderr = "remove"
