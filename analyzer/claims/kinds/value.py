"""A printed number. With `at`, the variables stand for that point's coordinates."""

from analyzer.claims.results import ClaimResult
from analyzer.model.data import Claim, Model
from analyzer.model.keys import Form, Key, Shape

FORM = Form(
    {
        "of": Key(Shape.FORMULA),
        "equals": Key(Shape.PRINTED),
        "at": Key(Shape.POINT, required=False),
        "tolerance": Key(Shape.FORMULA, required=False),
    }
)


def judge(model: Model, claim: Claim) -> ClaimResult:
    from analyzer.claims.valuation import judge_value

    return judge_value(model, claim)
