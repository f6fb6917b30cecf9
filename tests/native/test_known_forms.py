"""The engine must give each part of the typed program the meaning that the Python engine does."""

from fanfold.compiler.typed import nodes, program

# When this fails, teach the engine the new part, or refuse it in flat/known_forms.py. Then list it.
KNOWN = {
    "Expression": "type",
    "Constant": "kind value",
    "Range": "first last",
    "Reference": "symbol subscripts substring loop",
    "Address": "value changes in_order",
    "Operation": "operator operands wraps",
    "Convert": "value",
    "Call": "symbol arguments origin targets",
    "Builtin": "name arguments keywords",
    "Group": "items",
    "Table": "rows",
    "Caption": "parts",
    "Condition": "tests joiner",
    "Statement": "origin effects",
    "Comment": "text",
    "Assign": "targets value",
    "Evaluate": "value ends",
    "Return": "value",
    "Label": "name",
    "Goto": "label",
    "If": "test then otherwise",
    "Do": """index bounds body is_implied is_sure_to_run is_entered changes_index
        changes_bounds leaves_index""",
    "For": "index values body exhausted",
    "Within": "opening holder body ends",
    "While": "test body",
    "Once": "body",
    "Leave": "word",
    "Area": "name is_common members size",
    "Statics": "name note members",
    "Symbol": """name origin type role is_hidden is_typed is_dummy is_result is_saved
        is_deferred module has_data dimensions bounds value members comment area
        address size statics why_address is_used used_at elements assigned
        is_changed is_recast is_read_first stays_in_bounds candidates""",
    "Entry": "name routine origin label dummies result outcome is_passed",
    "Initial": "target position count value origin comment",
    "Routine": """kind comment entries symbols areas constants parameters formulas initials
        body has_alternate_returns is_recursive takes_any opening calls
        integer_operations selector""",
    "TypedProgram": """language comment routines dialect options files statements warnings cards""",
}


def test_the_typed_program_has_nothing_that_the_engine_has_not_met():
    kinds = [each for each in (vars(nodes) | vars(program)).values() if isinstance(each, type)]
    found = {
        kind.__name__: set(kind.__annotations__)
        for kind in kinds
        if kind.__module__ in (nodes.__name__, program.__name__)
    }
    assert found == {name: set(words.split()) for name, words in KNOWN.items()}
