"""A Lyapunov function."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "at": Key(Shape.POINT),
        "function": Key(Shape.FORMULA),
        "scope": Key(Shape.CHOICE, choices=("linear", "local", "global")),
        "strict": Key(Shape.FLAG, required=False, default=False),
        "derivative": Key(Shape.FORMULA, required=False),
    }
)
