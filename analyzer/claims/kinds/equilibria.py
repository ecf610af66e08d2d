"""The list misses no point of the domain that returns after `period` steps."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"points": Key(Shape.POINTS), "period": Key(Shape.PERIOD, required=False, default=1)})
