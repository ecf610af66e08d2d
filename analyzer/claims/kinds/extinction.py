"""A variable first reaches zero at a printed time."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "variable": Key(Shape.VARIABLE),
        "time": Key(Shape.PRINTED, choices=("none",)),
        "tolerance": Key(Shape.FORMULA, required=False),
    },
    needs="orbit",
)
