"""The next-generation number."""

from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "at": Key(Shape.POINT),
        "infected": Key(Shape.VARIABLES),
        "new_infections": Key(Shape.FORMULAS, same_length_as="infected"),
        "equals": Key(Shape.FORMULA),
    }
)
