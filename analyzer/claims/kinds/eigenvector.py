"""An eigenvector at a point, up to scale."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"at": Key(Shape.POINT), "value": Key(Shape.FORMULA), "vector": Key(Shape.VECTOR)})
