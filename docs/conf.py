"""Settings of the documentation site. CONTRIBUTING.md has the command that builds it.

Its source folder is the whole repository, so that a relative link works as it does on a forge.
"""

import os
import sys
from importlib.metadata import version as version_of
from pathlib import Path

from sphinx.util.inspect import TypeAliasForwardRef

sys.path.insert(0, str(Path(__file__).with_name("_site")))
os.environ["FRAMEWORK_BUNDLED_ONLY"] = "1"

project = "framework"
release = version_of("blueprint-framework")

extensions = ["myst_parser", "sphinx.ext.autodoc", "markdown_pages", "attrs_classes"]
root_doc = "docs/index"
include_patterns = ["docs/**.md", "contrib/*/README.md", "CHANGELOG.md", "CONTRIBUTING.md"]
exclude_patterns = [".*", "build", "out"]

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 4
smartquotes = False  # it would turn --flags into dashes
highlight_language = "text"

default_role = "py:obj"  # `Name` in a docstring is a link where there is such a name
autodoc_member_order = "bysource"
# Each page says what these are. Spelt out, they would fill the signatures.
autodoc_type_aliases = {
    name: name for name in ("Array", "Compass", "Kind", "Point", "Ring", "Segment", "Vector")
}
TypeAliasForwardRef.__repr__ = lambda alias: alias.name  # autodoc shows this for a nested alias
python_use_unqualified_type_names = True
python_maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"framework {release}"
html_static_path = ["_site/static"]
html_css_files = ["site.css"]
html_extra_path = ["_site/root"]
html_show_copyright = False
html_copy_source = False
