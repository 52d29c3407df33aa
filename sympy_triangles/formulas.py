from .protocol import RuleExpr
class Formulas(RuleExpr): pass
