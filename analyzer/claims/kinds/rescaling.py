"""A change of variables turns this model into the model `to`.

`variables` and `parameters` give that model's names in this model's; a name left out stands for
itself. The new time is `time` times the old.
"""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "to": Key(Shape.MODEL),
        "variables": Key(Shape.TABLE, required=False),
        "parameters": Key(Shape.TABLE, required=False),
        "time": Key(Shape.FORMULA, required=False),
    }
)
