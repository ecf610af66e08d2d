"""The long run: orbits tend to the point `at`.

In a scenario with a start it speaks of that orbit; otherwise of every orbit in the domain's interior.
"""

from analyzer.model.keys import Form, Key, Shape

FORM = Form({"at": Key(Shape.POINT)})
