"""The domain has exactly so many points that return after `period` steps."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"equals": Key(Shape.COUNT), "period": Key(Shape.PERIOD, required=False, default=1)})
