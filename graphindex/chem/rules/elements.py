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
NONMETALS = set("H He B C N O F Ne Si P S Cl Ar As Se Br Kr Te I Xe At Rn".split())  # noqa: SIM905

# The rounded atomic weights, from which a molfile or an InChI counts an isotope's mass difference.
ROUNDED_WEIGHTS = tuple(
    int(weight)
    for weight in """0
1 4 7 9 11 12 14 16 19 20 23 24 27 28 31 32 35 40 39 40 45 48 51 52 55 56 59 59 64 65 70 73 75 79 80
84 85 88 89 91 93 96 98 101 103 106 108 112 115 119 122 128 127 131 133 137 139 140 141 144 145 150
152 157 159 163 165 167 169 173 175 178 181 184 186 190 192 195 197 201 204 207 209 209 210 222 223
226 227 232 231 238 237 244 243 247 247 251 252 257 258 259 262 267 268 269 270 269 278 281 281 285
284 289 288 293 292 294""".split()  # noqa: SIM905
)
