"""The characteristic polynomial at a point, by its coefficients after the leading 1."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"at": Key(Shape.POINT), "coefficients": Key(Shape.VECTOR)})
