"""No two of the points ever coincide."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"points": Key(Shape.POINTS)})
