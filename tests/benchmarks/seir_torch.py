"""One training step of the daily SEIR model in PyTorch, written from the equations.

    seir_torch.py FOLDER      FOLDER is what `Bellwether.Benchmarks seir-step` wrote

It is the peer for speed, and a second opinion on the gradient, which is compared in double precision. The step is
timed in single, with its lagged covariates laid out beforehand, on one thread and on two, and the faster counts: each
of these favours PyTorch. Exit status 1: the loss or the gradient disagrees.
"""
import json
import sys
import time
from pathlib import Path
from statistics import median

import numpy as np
import torch

FOLDER = Path(sys.argv[1])
STEP = json.loads((FOLDER / "step.json").read_text())
SETTINGS, DAYS, ORIGIN, RATES = STEP["settings"], STEP["days"], STEP["origin"], 17
HORIZON = DAYS - 1 - ORIGIN


def by_location(values, *shape):
    """Moves the blocks of eight into one last axis."""
    return np.moveaxis(values.reshape(STEP["blocks"], *shape, 8), 0, -2).reshape(*shape, -1)


def load(name, *shape):
    values = np.fromfile(FOLDER / f"{name}.bin")
    return by_location(values, values.size // (STEP["blocks"] * 8 * int(np.prod(shape))), *shape)


def split(name):
    values, shared = np.fromfile(FOLDER / f"{name}.bin"), RATES + len(STEP["terms"])
    return values[:RATES], values[RATES:shared], by_location(values[shared:], RATES + 3)


class Model:
    def __init__(self, dtype):
        def tensor(values):
            return torch.tensor(np.ascontiguousarray(values), dtype=dtype)

        self.parameters = [tensor(part).requires_grad_() for part in split("parameters")]
        self.covariates = tensor(load("covariates", DAYS).transpose(1, 0, 2))
        observed = load("observed", DAYS)
        self.value, self.present = tensor(np.nan_to_num(observed)), tensor(np.isfinite(observed))
        self.start, self.scales = tensor(load("start")), tensor(load("scales"))
        self.columns, self.rates = torch.tensor(STEP["terms"]).T
        self.lower, self.upper = (
            tensor([bound[end] for bound in STEP["bounds"]])[:, None] for end in ("lower", "upper")
        )

    def encode(self):
        bias, weights, local = self.parameters
        matrix = weights.new_zeros(RATES, self.covariates.shape[1]).index_put((self.rates, self.columns), weights)
        return self.lower + (self.upper - self.lower) * torch.sigmoid(
            matrix @ self.covariates + bias[:, None] + local[:RATES]
        )

    def propagate(self, rates):
        """The seven reported series on the origin and each day after it."""
        _, e, iu, id_, ru, rd, w, k, v, d, p, diagnosed, admitted, people, _ = self.start
        e, iu, ru = (size * factor for size, factor in zip((e, iu, ru), self.parameters[2][RATES:].exp()))
        weight, daily, diagnosis, series = SETTINGS["forcing"] * self.present, rates.unbind(), rates[:, 4].unbind(), []
        for t in range(DAYS):
            if t <= ORIGIN:
                cases, deaths, _, recovered, hospital, icu, ventilated, week, *_ = self.value[:, t]
                nu = weight[:, t]
                total_h, total_c = torch.lerp(w + k + v, hospital, nu[4]), torch.lerp(k + v, icu, nu[5])
                d, v, total_r = (
                    torch.lerp(d, deaths, nu[1]),
                    torch.lerp(v, ventilated, nu[6]),
                    torch.lerp(rd + p, recovered, nu[3]),
                )
                k, w, rd = (total_c - v).relu(), (total_h - total_c).relu(), (total_r - p).relu()
                id_ = torch.lerp(id_, cases - total_r - total_h - d, nu[0]).relu()
                iu = torch.lerp(iu, week / sum(diagnosis[t - 7:t]), nu[7]) if t >= 7 else iu
            if t >= ORIGIN:
                series.append(torch.stack([diagnosed, d, admitted, rd + p, w + k + v, k + v, v]))
            bd, bu, eta, alpha, gamma, rho_d, rho_u, rho_h, rho_c, rho_v, h, c, vent, kd, kh, kc, kv = (
                daily[t] * self.value[8, min(t, ORIGIN)]
            )
            infections = (bd * id_ + bu * iu) * (people - e - iu - id_ - ru - rd - w - k - v - d).relu() / people
            e, iu, id_, ru, rd, w, k, v, d, p, diagnosed, admitted = (
                e + infections - alpha * e,
                iu + alpha * e - (gamma + rho_u) * iu,
                id_ + gamma * iu - (rho_d + kd + h) * id_,
                ru + rho_u * iu - eta * ru,
                rd + rho_d * id_ + rho_h * w - eta * rd,
                w + h * id_ + rho_c * k - (rho_h + kh + c) * w,
                k + c * w + rho_v * v - (rho_c + kc + vent) * k,
                v + vent * k - (rho_v + kv) * v,
                d + kd * id_ + kh * w + kc * k + kv * v,
                p + eta * rd,
                diagnosed + gamma * iu,
                admitted + h * id_,
            )
        return torch.stack(series, 1)

    def loss(self):
        rates, (_, weights, local), share = self.encode(), self.parameters, self.start[-1]
        series = self.propagate(rates)
        recency = torch.exp(SETTINGS["recency"] * torch.arange(1 - HORIZON, 1, dtype=rates.dtype))[:, None]
        total = (
            SETTINGS["weightPenalty"] * weights.square().sum()
            + SETTINGS["localPenalty"] * (share * local.square()).sum()
        )
        for channel, (scale, weight) in zip(STEP["fitted"], self.scales.split(2)):
            error, present = series[channel] - self.value[channel, ORIGIN:], self.present[channel, ORIGIN:]
            error = ((error - error[0]) * present[0] if channel <= 3 else error)[1:] * present[1:] / scale
            total = (
                total
                + SETTINGS["seriesWeights"][channel]
                / HORIZON
                * (weight * recency * ((error.square() + 0.02**2).sqrt() - 0.02)).sum()
            )
            if channel <= 1:
                jerk = (series[channel][7:] - series[channel][:-7]).diff(n=2, dim=0) / scale
                total = total + SETTINGS["smoothnessPenalty"] / HORIZON * (weight * jerk.square()).sum()
        number = (rates[:, 1] + rates[:, 0] * rates[:, 4] / (rates[:, 5] + rates[:, 13] + rates[:, 10])) / (
            rates[:, 4] + rates[:, 6]
        )
        return total + SETTINGS["reproductionPenalty"] / DAYS * (share * (number - 5).relu().expm1()).sum()


def disagreement():
    model = Model(torch.float64)
    loss = model.loss()
    loss.backward()
    gaps = [
        np.abs(part.grad.numpy() - ours).max() / np.abs(ours).max()
        for part, ours in zip(model.parameters, split("gradient"))
    ]
    return max(abs(loss.item() / STEP["loss"] - 1), *gaps)


def seconds(threads):
    torch.set_num_threads(threads)
    model, times = Model(torch.float32), []
    optimiser = torch.optim.RMSprop(model.parameters, lr=1e-6, momentum=0.1)
    while len(times) < 15:
        start = time.perf_counter()
        optimiser.zero_grad()
        model.loss().backward()
        optimiser.step()
        times.append(time.perf_counter() - start)
    return median(times[3:])


gap, theirs = disagreement(), min(seconds(1), seconds(2))
print(
    f"seir step, {STEP['locations']} locations, {DAYS} days, {len(STEP['terms'])} weights: "
    f"{1000 * STEP['seconds']:.2f} ms, PyTorch {torch.__version__} {1000 * theirs:.1f} ms, "
    f"{theirs / STEP['seconds']:.0f} times faster; loss and gradient agree to {gap:.0e}"
)
sys.exit(0 if gap < 1e-6 else 1)
