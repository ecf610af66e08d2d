"""A local bifurcation."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "at": Key(Shape.POINT),
        "parameter": Key(Shape.PARAMETER),
        "value": Key(Shape.FORMULA),
        "type": Key(
            Shape.CHOICE,
            choices=("fold", "transcritical", "pitchfork", "hopf", "flip", "neimark-sacker"),
        ),
    }
)
