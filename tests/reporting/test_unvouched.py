"""The marks on a source for what its case's figures cannot vouch for."""

import html
import re

import fanfold

SOURCE = """\
      X = 1.2504
      IF (X .GT. 900.) GO TO 20
      WRITE (6,900) X*2., X*8.
      STOP
   20 WRITE (6,901)
  900 FORMAT (1X, 2F8.2)
  901 FORMAT (' <B>')
      END
"""


def test_the_report_marks_unseen_digits_and_unreached_statements(cli, tmp_path):
    (source := tmp_path / "twice.f").write_text(SOURCE)
    (listing := tmp_path / "listing.txt").write_text("     2.50   10.00\n")
    root = tmp_path / "collection"
    assert cli("port", source, "--printed", listing, "-o", root).returncode == 0
    page = fanfold.report(collection=root)
    table = page.partition('class="pairs cards"')[2].partition("</table>")[0]
    rows = dict(re.findall(r">(\d+)</th><td>(.*?)</td>", table))
    marks = {n: [*map(html.unescape, re.findall(">([^<]*)</mark>", rows[n]))] for n in rows}
    assert marks["1"] == ["4"]  # 8 x 1.2505 is 10.00, and 8 x 1.2514 is 10.01
    assert "900." in marks["2"]
    assert "3" not in rows
    assert "never reached" in rows["5"]
    assert "cannot vouch" not in fanfold.report(collection=root, studies=False)
