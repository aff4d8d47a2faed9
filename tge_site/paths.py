"""Where the product's own files are, in a checkout and in an installed package."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
PROJECT_ROOT = _PACKAGE.parent
IS_INSTALLED = (_PACKAGE / "assets").is_dir()
# Holds templates/, static/ and locale/, which the wheel carries inside this package.
ASSETS = _PACKAGE / "assets" if IS_INSTALLED else PROJECT_ROOT


def data_folder() -> Path:
    default = (Path.cwd() if IS_INSTALLED else PROJECT_ROOT) / "var"
    return Path(os.environ.get("TGE_DATA") or default).resolve()
