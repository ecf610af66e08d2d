"""This map is the flow `of`, discretised with that `step` (1) and `method`.

`parameters` gives the flow's parameters in this model's names; one left out stands for itself.
"""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "of": Key(Shape.MODEL),
        "step": Key(Shape.FORMULA, required=False),
        "method": Key(
            Shape.CHOICE, required=False, default="euler", choices=("euler", "exponential")
        ),
        "parameters": Key(Shape.TABLE, required=False),
    },
    model_kind="map",
)
