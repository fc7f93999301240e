"""The widgets that all the explorers share."""

import sys

from fourfold.ui.site_kernel import send_none_as_null

if "pyodide_kernel" in sys.modules:
    send_none_as_null()
