"""The periodic table, so that the compiled readers need no toolkit."""

SYMBOLS = """*
H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb
Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr
Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og""".split()  # noqa: SIM905

# The valences that hydrogens fill an atom up to. An element that is not here gets none.
VALENCES = {
    symbol: valences
    for symbols, valences in {
        "He Ne Ar Kr Rn": (0,),
        "H Li Na K Rb Cs Fr F Cl Br": (1,),
        "Be Mg Ca Sr Ba Ra O": (2,),
        "B Al Ga In N": (3,),
        "C Si Ge": (4,),
        "Sn Pb": (2, 4),
        "P As Sb Bi": (3, 5),
        "S Se Te Po": (2, 4, 6),
        "I At": (1, 3, 5),
        "Xe": (0, 2, 4, 6),
    }.items()
    for symbol in symbols.split()
}
UNBOUNDED = {"Li", "Na", "K", "Rb", "Mg", "Ca", "Sr", "Ba", "Ra"}  # may take any number of bonds
