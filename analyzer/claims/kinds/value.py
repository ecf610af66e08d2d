"""A printed number."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "of": Key(Shape.FORMULA),
        "equals": Key(Shape.PRINTED),
        "at": Key(Shape.POINT, required=False),
        "tolerance": Key(Shape.FORMULA, required=False),
    }
)
