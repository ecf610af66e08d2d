"""The point is real, in the domain and at rest."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"at": Key(Shape.POINT)})
