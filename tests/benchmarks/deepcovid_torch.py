"""One region's DeepCOVID fit in batched PyTorch, on simulated rows of the same shape.

    deepcovid_torch.py SECONDS ROWS INPUTS EPOCHS      as `Bellwether.Benchmarks deepcovid-fit` prints them

It fits 300 networks at once, for each of four steps in turn. It runs every epoch, where a block of ours stops once all
its networks have. It fits no linear term and estimates no residuals.
"""
import sys
import time

import torch

OURS, ROWS, INPUTS, EPOCHS, NETWORKS = float(sys.argv[1]), *map(int, sys.argv[2:5]), 300


def fit():
    inputs, labels = torch.randn(ROWS, INPUTS), torch.randn(ROWS)
    samples = torch.randint(ROWS, (NETWORKS, ROWS))
    rows, truths = inputs[samples].transpose(1, 2).contiguous(), labels[samples]
    weights = [
        torch.randn(NETWORKS, units, below).mul_(below**-0.5).requires_grad_()
        for below, units in ((INPUTS, 16), (16, 8), (8, 1))
    ]
    norms = [torch.nn.BatchNorm1d(NETWORKS * units, track_running_stats=False) for units in (16, 8)]
    bias = torch.zeros(NETWORKS, 1, requires_grad=True)
    optimiser = torch.optim.Adam(
        [*weights, bias, *(part for norm in norms for part in norm.parameters())], 0.01, weight_decay=0.001
    )
    for _ in range(EPOCHS):
        values = rows
        for weight, norm in zip(weights, norms):
            values = norm(torch.bmm(weight, values).view(1, -1, ROWS)).relu().view(NETWORKS, -1, ROWS)
        optimiser.zero_grad()
        (torch.bmm(weights[2], values)[:, 0] + bias - truths).square().mean(1).sum().backward()
        optimiser.step()


def seconds(threads):
    torch.set_num_threads(threads)
    start = time.perf_counter()
    for _ in range(4):
        fit()
    return time.perf_counter() - start


theirs = min(seconds(2), seconds(1))
print(
    f"deepcovid fit, {ROWS} rows, {INPUTS} inputs, {EPOCHS} epochs: {OURS:.2f} s, "
    f"PyTorch {theirs:.2f} s, {theirs / OURS:.0f} times faster"
)
