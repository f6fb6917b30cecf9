"""`report`: a collection as one page of HTML that needs nothing else.

page        runs the cases, and fills the templates
sheets      all that the page says of one case
paper       a run's printout, with the page's figures pencilled in
digits      which digits of a figure are reproduced, differ, or are noise
studies     sampling, the sweep and blame, any of which may fail
listing     source beside port
pictures    plots as small SVG images
"""

from .page import report

__all__ = ["report"]
