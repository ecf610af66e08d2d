"""A closed-form solution, in the time `t`.

With `at` the formulas are deviations from that point, and solve the linearisation there.
`initial` is their value at time 0. `holds` is a condition on the variables that the solution
meets at `time` or, without one, at every time from 0 on.
"""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "formulas": Key(Shape.VECTOR),
        "initial": Key(Shape.VECTOR, required=False),
        "at": Key(Shape.POINT, required=False),
        "holds": Key(Shape.CONDITION, required=False),
        "time": Key(Shape.FORMULA, required=False),
    }
)
