"""Two variables first swap places at a printed time."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "variables": Key(Shape.VARIABLES, length=2),
        "time": Key(Shape.PRINTED, choices=("none",)),
        "leader": Key(Shape.VARIABLE, required=False),
        "tolerance": Key(Shape.FORMULA, required=False),
    },
    needs="orbit",
)
