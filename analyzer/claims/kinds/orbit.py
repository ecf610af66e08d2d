"""The equation `curve` is invariant, and passes through `initial` where that is given.

With `at` the variables are deviations from that point, moved by the linearisation there.
"""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "curve": Key(Shape.CONDITION),
        "initial": Key(Shape.VECTOR, required=False),
        "at": Key(Shape.POINT, required=False),
    }
)
