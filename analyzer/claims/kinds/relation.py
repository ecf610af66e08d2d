"""An identity or inequality. With `at`, the variables stand for that point's coordinates."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"holds": Key(Shape.CONDITION), "at": Key(Shape.POINT, required=False)})
