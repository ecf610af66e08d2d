"""The points are one orbit in the domain, of that least period."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"points": Key(Shape.POINTS)}, model_kind="map")
