"""The eigenvalues at a point, as a multiset."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"at": Key(Shape.POINT), "values": Key(Shape.VECTOR)})
