"""The Recull bot."""

import recull_renamed

recull_renamed.install()
