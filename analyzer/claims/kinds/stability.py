"""The type of an equilibrium or a cycle."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "at": Key(Shape.POINT),
        "is": Key(
            Shape.CHOICE,
            choices=(
                "stable",
                "unstable",
                "sink",
                "source",
                "saddle",
                "stable node",
                "unstable node",
                "stable focus",
                "unstable focus",
                "globally stable",
            ),
        ),
        "period": Key(Shape.PERIOD, required=False, default=1),
    }
)
