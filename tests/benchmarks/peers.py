"""What the same work costs in Python's usual tools, to set our timings against on any machine.

    peers.py read FILE    pandas reads a hubverse time series and splits it into releases; it stores nothing
    peers.py train        PyTorch fits networks of the pooled model's sizes to simulated rows;
                          they build no features
"""
import sys


def read(path):
    import pandas as pd

    table = pd.read_csv(path, dtype={"location": str})
    return [
        release.pivot(index="target_end_date", columns="location", values="observation")
        for _, release in table.groupby(["as_of", "target"])
    ]


def train():
    import torch

    torch.manual_seed(0)
    rows, labels, levels = torch.randn(30_000, 46), torch.randn(30_000, 6, 1), torch.linspace(0.01, 0.99, 23)
    for _ in range(4):
        deep = torch.nn.Sequential(torch.nn.Linear(46, 64), torch.nn.ReLU(), torch.nn.Linear(64, 138))
        skip = torch.nn.Linear(46, 138)
        optimiser = torch.optim.AdamW([*deep.parameters(), *skip.parameters()], 0.004)
        for batch in torch.randint(len(rows), (900, 256)):
            inputs = rows[batch] + 0.5 * torch.randn(256, 46)
            error = labels[batch] - (deep(inputs) + skip(inputs)).view(256, 6, 23)
            optimiser.zero_grad()
            torch.maximum(levels * error, (levels - 1) * error).mean().backward()
            optimiser.step()


{"read": read, "train": train}[sys.argv[1]](*sys.argv[2:])
