"""The UMAT, called as Abaqus would call it and inside Kratos, against direct calls of the library."""

import ctypes
import os
import re
from itertools import product

import KratosMultiphysics as kratos
import KratosMultiphysics.GeoMechanicsApplication
import KratosMultiphysics.StructuralMechanicsApplication
import numpy as np
import pytest

import fesra

UMAT, SKEWED = os.environ["UMAT"], os.environ["SKEWED_UMAT"]
LAWS = {
    1: ("elastic_3d", [200e3, 0.3]),
    2: ("j2_3d", [200e3, 0.3, 400, 1500, 4000]),
    3: ("multi_yield_clay_3d", [80e3, 170e3, 300, 0.1, 12]),
}
# Six unequal components, on a path that turns and comes back.
PATH = 4e-3 * np.sin(np.outer(np.arange(1, 13), [0.5, 0.3, -0.2, 0.7, 0.45, -0.6]))
SKEW = 100 * np.eye(6) + np.fromfunction(lambda i, j: i + 1 + 10 * (j + 1) / (i + 1), (6, 6))
ROOM = 600
variable = kratos.KratosGlobals.GetVariable


def call(library, stress, statev, dstran, props, ndi=3):
    """One call, which changes stress and statev. Returns DDSDDE and PNEWDT."""
    n, props = len(stress), np.array(props, dtype=float)
    ddsdde, pnewdt, spare, dstran = np.ones((n, n), order="F"), np.ones(1), np.zeros(9), np.array(dstran)
    counts = [np.array([count], dtype=np.int32) for count in (ndi, n - ndi, n, len(statev), len(props))]
    arguments = [stress, statev, ddsdde, *[spare] * 8, dstran, *[spare] * 7, *counts[:4], props, counts[4]]
    arguments += [spare, spare, pnewdt, *[spare] * 9]
    ctypes.CDLL(library).umat_(
        *(ctypes.c_void_p(array.ctypes.data) for array in arguments), ctypes.c_size_t(80)
    )
    return ddsdde, pnewdt[0]


def direct(number, strains, dstrains):
    """For each step the stress, the tangent and the conditional derivatives for the first two parameters."""
    point = fesra.Material(*LAWS[number])
    point.set_gradients(2)
    for gradient, name in enumerate(list(fesra.kind("material", LAWS[number][0]).parameters)[:2]):
        point.seed(gradient, name)
    for strain, dstrain in zip(strains, dstrains, strict=True):
        yield *point.trial(strain), point.conditional()
        point.unconditional(dstrain)
        point.commit()


def close(found, expected):
    assert np.abs(found - expected).max() <= 1e-12 * np.abs(expected).max()


@pytest.mark.parametrize("n", [4, 6])
@pytest.mark.parametrize("number", LAWS)
def test_stress_tangent_and_derivatives_equal_direct_calls(number, n):
    strains = PATH * (np.arange(6) < n)
    dstrains = [np.outer(strain[::-1] * (np.arange(6) < n), [1e-5, 1]) for strain in PATH]
    stress, statev, props = np.zeros(n), np.zeros(ROOM), [number, *LAWS[number][1], 1, 2]
    steps = zip(np.diff(strains, axis=0, prepend=0), dstrains, direct(number, strains, dstrains), strict=True)
    for increment, dstrain, (force, tangent, conditional) in steps:
        call(
            UMAT, stress.copy(), statev.copy(), -3 * increment[:n], props
        )  # An iteration that is thrown away.
        ddsdde, pnewdt = call(UMAT, stress, statev, increment[:n], props)
        assert pnewdt == 1
        close(stress, force[:n])
        close(ddsdde, tangent[:n, :n])
        close(statev[8 + 2 * n : 8 + 4 * n].reshape(2, n).T, conditional[:n])
        statev[0], statev[8 : 8 + 2 * n] = 1, dstrain[:n].T.ravel()


def test_ddsdde_has_a_row_for_each_stress():
    stress = np.zeros(6)
    ddsdde, _ = call(SKEWED, stress, np.zeros(ROOM), PATH[0], [1, *LAWS[1][1]])
    close(ddsdde, SKEW)
    close(stress, SKEW @ PATH[0])


def test_a_short_statev_gets_the_length_that_it_needs(capfd):
    props = [3, *LAWS[3][1], 1, 0]
    assert call(UMAT, np.zeros(6), np.zeros(3), PATH[0], props)[1] < 1
    needed = int(re.search(r"STATEV has 3 entries.* needs (\d+)", capfd.readouterr().err)[1])
    assert needed == 8 + 12 * 2 + 24 + 5 * 12 + (1 + 5 * 12) * 2  # The formula of docs/umat.md.
    assert call(UMAT, np.zeros(6), np.zeros(needed - 1), PATH[0], props)[1] < 1
    assert call(UMAT, np.zeros(6), np.zeros(needed), PATH[0], props)[1] == 1


STEEL = [2, *LAWS[2][1]]


@pytest.mark.parametrize(
    ("props", "stress", "ndi", "strain", "message"),
    [
        ([9, 1, 0.3], [0] * 6, 3, 0, "2 for j2_3d"),
        ([np.nan], [0] * 6, 3, 0, "names no law"),
        (STEEL[:4], [0] * 6, 3, 0, "needs its number and 5"),
        ([2, 200e3, 0.5, 400, 0, 0], [0] * 6, 3, 0, "nu is 0.5"),
        ([3, *LAWS[3][1], 5], [0] * 6, 3, 0, "from 1 to 4"),
        (STEEL, [0] * 3, 2, 0, "plane stress"),
        (STEEL, [-1] * 6, 3, 0, "initial stress"),
        (STEEL, [0] * 6, 3, np.nan, "finite"),
        (STEEL, [0] * 6, 3, 1e300, ""),
    ],
)
def test_a_failure_asks_for_a_smaller_step_and_changes_nothing(capfd, props, stress, ndi, strain, message):
    found, statev = np.array(stress, dtype=float), np.zeros(ROOM)
    ddsdde, pnewdt = call(UMAT, found, statev, np.full(len(stress), float(strain)), props, ndi)
    assert pnewdt < 1 and not ddsdde.any() and not statev.any() and list(found) == stress
    assert message in capfd.readouterr().err


def test_a_forgotten_strain_derivative_is_refused(capfd):
    stress, statev = np.zeros(6), np.zeros(ROOM)
    assert [call(UMAT, stress, statev, PATH[0], [*STEEL, 3])[1] for _ in range(2)] == [1, 0.25]
    assert "derivatives are missing" in capfd.readouterr().err


class Tetrahedron:
    """One element of Kratos, whose strains are its six free displacements: xx, yy, zz, xy, yz, xz."""

    FREE = ((2, "X"), (3, "Y"), (4, "Z"), (3, "X"), (4, "Y"), (4, "X"))

    def __init__(self, library, props):
        self.model = kratos.Model()
        self.part = part = self.model.CreateModelPart("solid", 2)
        part.ProcessInfo[kratos.DOMAIN_SIZE] = 3
        for name in ("DISPLACEMENT", "REACTION", "VOLUME_ACCELERATION", "POINT_LOAD"):
            part.AddNodalSolutionStepVariable(variable(name))
        for number, place in enumerate(np.eye(4)[:, 1:], 1):
            part.CreateNewNode(number, *place)
        for axis in "XYZ":
            pair = (variable(f"{name}_{axis}") for name in ("DISPLACEMENT", "REACTION"))
            kratos.VariableUtils().AddDof(*pair, part)
        properties = part.CreateNewProperties(1)
        law = kratos.KratosGlobals.GetConstitutiveLaw("SmallStrainUMAT3DLaw").Clone()
        properties.SetValue(kratos.CONSTITUTIVE_LAW, law)
        for name, value in {
            "UDSM_NAME": library,
            "IS_FORTRAN_UDSM": True,
            "UMAT_PARAMETERS": kratos.Vector([float(prop) for prop in props]),
            "STATE_VARIABLES": kratos.Vector([0.0] * ROOM),
        }.items():
            properties.SetValue(variable(name), value)
        part.CreateNewElement("SmallDisplacementElement3D4N", 1, [1, 2, 3, 4], properties)
        for number in range(1, 5):
            part.CreateNewCondition("PointLoadCondition3D1N", number, [number], properties)
        for node, axis in set(product(range(1, 5), "XYZ")) - set(self.FREE):
            part.GetNode(node).Fix(variable(f"DISPLACEMENT_{axis}"))
        self.strategy = kratos.ResidualBasedNewtonRaphsonStrategy(
            part,
            kratos.ResidualBasedIncrementalUpdateStaticScheme(),
            kratos.ResidualCriteria(1e-12, 0.0),
            kratos.ResidualBasedEliminationBuilderAndSolver(kratos.SkylineLUFactorizationSolver()),
            *(30, False, False, False),
        )
        self.strategy.Initialize()

    def step(self, stress):
        """Kratos solves for the nodal forces of this stress. Returns the strain and the iterations."""
        part = self.part
        part.CloneTimeStep(part.ProcessInfo[kratos.TIME] + 1)
        for (node, axis), component in zip(self.FREE, stress, strict=True):
            part.GetNode(node).SetSolutionStepValue(variable(f"POINT_LOAD_{axis}"), component / 6)
        self.strategy.InitializeSolutionStep()
        assert self.strategy.SolveSolutionStep()
        self.strategy.FinalizeSolutionStep()
        strain = [part.GetNode(n).GetSolutionStepValue(variable(f"DISPLACEMENT_{a}")) for n, a in self.FREE]
        return np.array(strain), part.ProcessInfo[kratos.NL_ITERATION_NUMBER]


@pytest.mark.parametrize("number", LAWS)
def test_kratos_finds_the_strains_of_direct_calls(number):
    """Kratos has yz before xz, which an isotropic law does not feel."""
    strains = 0.7 * PATH[:5]
    host = Tetrahedron(UMAT, [number, *LAWS[number][1]])
    for strain, (stress, *_) in zip(strains, direct(number, strains, np.zeros((5, 6, 2))), strict=True):
        found, iterations = host.step(stress)
        assert np.abs(found - strain).max() < 1e-10 * np.abs(strain).max() and iterations < 12


def test_kratos_takes_an_unsymmetric_tangent_the_right_way_round():
    found, iterations = Tetrahedron(SKEWED, [1, *LAWS[1][1]]).step(SKEW @ PATH[0])
    close(found, PATH[0])
    assert iterations <= 2
