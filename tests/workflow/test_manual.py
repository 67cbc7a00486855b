"""Every line of the manual's table "What reruns" has a test, which is marked with that line."""

import ast
import re

from running import ROOT


def test_the_table_and_the_marked_tests_have_the_same_lines():
    section = (ROOT / "docs/workflow.md").read_text("utf-8").partition("| change | reruns |")[2]
    lines = re.findall(r"^\| (.*?) \| (.*?) \|$", section.partition("\n\n")[0], re.MULTILINE)[1:]
    trees = [ast.parse(path.read_text("utf-8")) for path in ROOT.glob("tests/workflow/test_*.py")]
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    marked = {
        call.args[0].value for call in calls if ast.unparse(call.func).endswith("mark.reruns")
    }
    assert len(lines) > 15
    assert marked == {change for change, _ in lines}
