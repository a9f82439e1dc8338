"""Build the manual as a site: ``sphinx-build -W docs build/html``, with the extra "docs"."""

import os
import re
from pathlib import Path

from sphinx.application import Sphinx

import trifree

DOCS = Path(__file__).resolve().parent
OUTSIDE = {"index": "README.md", "changelog": "CHANGELOG.md", "contributing": "CONTRIBUTING.md"}
"""The pages that stand for files at the top of the repository."""

project, author, release = "trifree", "The trifree authors", trifree.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme, html_title, html_show_copyright = "furo", f"trifree {release}", False
myst_heading_anchors = 3
# Some entries describe several names at once, which only this plain style shows as they are.
napoleon_use_param, napoleon_custom_sections = False, [("Attributes", "params_style")]
autodoc_default_options = {"members": True}
autodoc_member_order, autodoc_typehints = "bysource", "none"


def read_page(app: Sphinx, name: str, source: list[str]) -> None:
    """The pages link as they do in the repository. Turn those links into the site's."""
    path = DOCS.parent / OUTSIDE[name] if name in OUTSIDE else DOCS / f"{name}.md"
    if not path.exists():
        return

    def relink(link: re.Match[str]) -> str:
        target = (path.parent / link["path"]).resolve()
        if target.is_dir():
            return f"{link['text']} (`{target.relative_to(DOCS.parent)}/` in the source)"
        pages = [f"{page}.md" for page, file in OUTSIDE.items() if target == DOCS.parent / file]
        place = pages[0] if pages else Path(os.path.relpath(target, DOCS)).as_posix()
        return f"[{link['text']}]({place}{link['anchor'] or ''})"

    pattern = r"\[(?P<text>[^][]+)\]\((?P<path>[^)#:]+)(?P<anchor>#[^)]*)?\)"
    source[0] = re.sub(pattern, relink, path.read_text(encoding="utf-8"))
    if name == "index":  # The README's table of pages gives their order.
        pages = re.findall(r"^\| \[[^]]+\]\(([\w-]+)\.md\)", source[0], re.M)
        pages.insert(pages.index("api") + 1, "reference")
        source[0] += "\n```{toctree}\n:hidden:\n\n" + "\n".join(pages) + "\n```\n"


def setup(app: Sphinx) -> None:
    app.connect("source-read", read_page)
