"""The page of a report."""

from __future__ import annotations

import base64
import html
import re
from pathlib import Path
from typing import TYPE_CHECKING

# Before Python 3.12, only the path of this system can be subclassed.
if TYPE_CHECKING:
    _Path = Path
else:
    _Path = type(Path())


class Report(_Path):
    """Its path, which a notebook shows as the page itself."""

    def _repr_html_(self) -> str | None:
        if self.suffix != ".html" or not self.is_file():
            return None

        def embedded(picture: re.Match[str]) -> str:
            file = Path(self).with_name(picture[1])
            kind = "svg+xml" if file.suffix == ".svg" else "png"
            content = base64.b64encode(file.read_bytes()).decode() if file.is_file() else ""
            return f'<img src="data:image/{kind};base64,{content}"'

        page = re.sub(r'<img src="(\w+\.(?:png|svg))"', embedded, self.read_text(encoding="utf-8"))
        # A notebook could follow none of its links.
        page = re.sub(r'<a href="[^"]*"', "<a", re.sub(r"<nav>.*?</nav>", "", page))
        frame = f'<iframe sandbox srcdoc="{html.escape(page)}" style="width: 100%; height: 45rem; border: 0"></iframe>'
        return f"<p>{html.escape(str(self))}</p>{frame}"
