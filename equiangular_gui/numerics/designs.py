"""The combinatorics behind equiangular tight frames: conference and Hadamard matrices, Steiner systems."""

import itertools
import math

import numpy as np

from .inputs import Array

Blocks = list[tuple[int, ...]]


def prime_power(q: int) -> tuple[int, int] | None:
    """Return (p, k) with q = pᵏ and p prime, or None."""
    if q < 2:
        return None
    p = next((p for p in range(2, math.isqrt(q) + 1) if q % p == 0), q)
    k = round(math.log(q, p))
    return (p, k) if p**k == q else None


def _nonzero_elements(p: int, k: int) -> list[tuple[int, ...]]:
    """Return the nonzero elements of the field of order pᵏ, as the digits of a generator's powers."""
    one = (1,) + (0,) * (k - 1)
    # Try each rule xᵏ = Σ rule[i]·xⁱ until the powers of x run through everything.
    for rule in itertools.product(range(1, p), *[range(p)] * (k - 1)):
        powers = [one]
        while True:
            last = powers[-1]
            following = tuple((low + last[-1] * r) % p for low, r in zip((0, *last[:-1]), rule, strict=True))
            if following == one:
                break
            powers.append(following)
        if len(powers) == p**k - 1:
            return powers
    raise AssertionError("every finite field has a generator")


def conference(q: int) -> Array:
    """Return Paley's C of order q+1 with CᵀC = qI, for an odd prime power q; symmetric if q ≡ 1 (mod 4)."""
    power = prime_power(q)
    assert power is not None
    p, k = power
    place = p ** np.arange(k)
    character = np.zeros(q)
    character[np.array(_nonzero_elements(p, k)) @ place] = (-1.0) ** np.arange(q - 1)
    digits = np.arange(q)[:, None] // place % p
    C = np.zeros((q + 1, q + 1))
    C[0, 1:] = 1
    C[1:, 0] = 1 if q % 4 == 1 else -1
    C[1:, 1:] = character[(digits[:, None] - digits) % p @ place]
    return C


def hadamard(order: int) -> Array | None:
    """Return a ±1 matrix with orthogonal rows, by Paley's construction and doubling, or None."""
    if order == 1:
        return np.ones((1, 1))
    if order % 4 == 0 and prime_power(order - 1):
        return conference(order - 1) + np.eye(order)
    half = hadamard(order // 2) if order % 2 == 0 else None
    return None if half is None else np.block([[half, half], [half, -half]])


def _bose_triples(v: int) -> Blocks:
    """Return a triple system on three copies of the integers modulo v/3, for v ≡ 3 (mod 6)."""
    m = v // 3
    blocks: Blocks = [(x, m + x, 2 * m + x) for x in range(m)]
    for (x, y), level in itertools.product(itertools.combinations(range(m), 2), range(3)):
        midpoint = (x + y) * (m + 1) // 2 % m
        blocks.append((level * m + x, level * m + y, (level + 1) % 3 * m + midpoint))
    return blocks


def _cyclotomic_blocks(k: int, v: int) -> Blocks | None:
    """Return the translates of cosets of the k-th roots of unity modulo a prime v, if they form a system."""
    powers = [digits[0] for digits in _nonzero_elements(v, 1)]
    bases = [powers[i * (k // 2) :: (v - 1) // k] for i in range((v - 1) // (k * (k - 1)))]
    if len({(x - y) % v for base in bases for x, y in itertools.permutations(base, 2)}) < v - 1:
        return None
    return [tuple((x + shift) % v for x in base) for base in bases for shift in range(v)]


def steiner_system(k: int, v: int) -> Blocks | None:
    """Return blocks of k out of v points that hold every pair exactly once, or None if we know none."""
    if k == 2:
        return list(itertools.combinations(range(v), 2))
    if k == 3 and v % 6 == 3:
        return _bose_triples(v)
    if k % 2 and v % (k * (k - 1)) == 1 and prime_power(v) == (v, 1):
        return _cyclotomic_blocks(k, v)
    return None
