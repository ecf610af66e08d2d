"""The Jacobian, at a point or in general."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"matrix": Key(Shape.MATRIX), "at": Key(Shape.POINT, required=False)})
