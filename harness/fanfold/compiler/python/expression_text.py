"""An expression of the tree as text, on one line. This is the only table of precedence."""

import ast
from itertools import pairwise

WIDTH = 100

_OR, _AND, _NOT, _COMPARISON, _BIT_OR, _BIT_XOR, _BIT_AND = range(1, 8)
_SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(8, 13)
_OPERATORS: dict[type, tuple[str, int]] = {
    **{ast.Or: ("or", _OR), ast.And: ("and", _AND), ast.Not: ("not ", _NOT)},
    **{ast.Eq: ("==", _COMPARISON), ast.NotEq: ("!=", _COMPARISON)},
    **{ast.Lt: ("<", _COMPARISON), ast.LtE: ("<=", _COMPARISON)},
    **{ast.Gt: (">", _COMPARISON), ast.GtE: (">=", _COMPARISON)},
    **{ast.In: ("in", _COMPARISON), ast.NotIn: ("not in", _COMPARISON)},
    **{ast.BitOr: ("|", _BIT_OR), ast.BitXor: ("^", _BIT_XOR), ast.BitAnd: ("&", _BIT_AND)},
    **{ast.Add: ("+", _SUM), ast.Sub: ("-", _SUM), ast.Mult: ("*", _PRODUCT)},
    **{ast.Div: ("/", _PRODUCT), ast.FloorDiv: ("//", _PRODUCT), ast.Mod: ("%", _PRODUCT)},
    **{ast.USub: ("-", _SIGN), ast.Invert: ("~", _SIGN), ast.Pow: ("**", _POWER)},
}
_BRACKETS = {ast.List: ("[", "]"), ast.Tuple: ("(", ")"), ast.Dict: ("{", "}")}
_PIECE = 66  # characters of a FORMAT that leave room for its indent and its marker


def text_of(node: ast.AST, least: int = 0) -> str:
    """In brackets, unless it binds at least so tightly. The source's own brackets stay."""
    text, rank = _ranked(node)
    is_bracketed = least and rank < _ATOM and hasattr(node, "is_bracketed")
    return f"({text})" if rank < least or is_bracketed else text


def sign_of(operator: ast.operator) -> str:
    return _OPERATORS[type(operator)][0]


def operand_of(joined: ast.BoolOp, test: ast.expr) -> str:
    """`and` inside `or` has brackets too."""
    return text_of(test, _NOT) if joined.values[1:] else text_of(test)


def items_of(node: ast.AST) -> list[str]:
    """What stands between the brackets of a call, a list, a tuple or a dictionary."""
    match node:
        case ast.Call():
            return [text_of(each) for each in (*node.args, *node.keywords)]
        case ast.Dict():
            rows = zip(node.keys, node.values, strict=True)
            return [f"{text_of(key or value)}: {text_of(value)}" for key, value in rows]
    return [text_of(each) for each in getattr(node, "elts", ())]


def bare(node: ast.AST) -> str:
    """Where several need no brackets."""
    is_several = isinstance(node, ast.Tuple) and node.elts[1:]
    return ", ".join(items_of(node)) if is_several else text_of(node)


def literal(text: str | None) -> str:
    """As Python that is plain data: in double quotes, unless it holds some."""
    plain = repr(text)
    return plain if text is None or '"' in text else f'"{plain[1:-1]}"'


def _ranked(node: ast.AST) -> tuple[str, int]:
    match node:
        case ast.BinOp():
            sign, rank = _OPERATORS[type(node.op)]
            left, right = (_ATOM, _SIGN) if rank == _POWER else (rank, rank + 1)
            return f"{text_of(node.left, left)} {sign} {text_of(node.right, right)}", rank
        case ast.UnaryOp():
            sign, rank = _OPERATORS[type(node.op)]
            return sign + text_of(node.operand, rank if rank == _NOT else _ATOM), rank
        case ast.Compare(ops=[relation], comparators=[other]):
            sign, rank = _OPERATORS[type(relation)]
            return f"{text_of(node.left, rank + 1)} {sign} {text_of(other, rank + 1)}", rank
        case ast.BoolOp():
            word, rank = _OPERATORS[type(node.op)]
            return f" {word} ".join([operand_of(node, each) for each in node.values]), rank
    return _atom(node), _ATOM


def _atom(node: ast.AST) -> str:
    match node:
        case ast.Name():
            return node.id
        case ast.Constant(value=str(text)):
            return " ".join(map(literal, _pieces(text, getattr(node, "cuts", ()))))
        case ast.Constant(value=int(value)) if getattr(node, "is_hex", False):
            return f"0x{value:X}"
        case ast.Constant():
            return "..." if node.value is ... else repr(node.value)
        case ast.Attribute():
            return f"{text_of(node.value, _ATOM)}.{node.attr}"
        case ast.Call():
            return f"{text_of(node.func, _ATOM)}({', '.join(items_of(node))})"
        case ast.Subscript():
            return f"{text_of(node.value, _ATOM)}[{bare(node.slice)}]"
        case ast.Slice():
            ends = node.lower, node.upper, *filter(None, [node.step])
            return ":".join(text_of(each) if each else "" for each in ends)
        case ast.keyword():
            return f"{node.arg}={text_of(node.value)}"
        case ast.Starred():
            return f"*{text_of(node.value, _BIT_OR)}"
        case ast.JoinedStr():
            return f"f{literal(''.join(map(_field, node.values)))}"
    assert isinstance(node, ast.List | ast.Tuple | ast.Dict), node
    opening, closing = _BRACKETS[type(node)]
    items = items_of(node)
    return opening + ", ".join(items) + "," * (opening == "(" and len(items) == 1) + closing


def _field(part: ast.expr) -> str:
    if isinstance(part, ast.FormattedValue):
        return f"{{{text_of(part.value)}}}"
    assert isinstance(part, ast.Constant)
    return str(part.value).replace("{", "{{").replace("}", "}}")


def _pieces(text: str, cuts: list[int] | tuple[()]) -> list[str]:
    """A long FORMAT is cut between its items, and never inside one."""
    starts = [0]
    for cut, following in pairwise([*cuts, len(text)]):
        if following - starts[-1] > _PIECE and cut > starts[-1]:
            starts.append(cut)
    return [text[start:end] for start, end in pairwise([*starts, len(text)])]
