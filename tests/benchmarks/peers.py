"""What the same work costs in Python's usual tools, to set our timings against on any machine.

    peers.py read FILE    pandas reads a hubverse time series and splits it into releases; it stores nothing
    peers.py train        PyTorch and scikit-learn fit networks and trees of the pooled model's sizes to simulated rows;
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
    from sklearn.ensemble import HistGradientBoostingRegressor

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
    for level in (0.025, 0.25, 0.5, 0.75, 0.975):
        trees = HistGradientBoostingRegressor(
            loss="quantile", quantile=level, max_iter=80, max_leaf_nodes=16, max_bins=63, early_stopping=False
        )
        trees.fit(rows.numpy(), labels[:, 0, 0].numpy())


{"read": read, "train": train}[sys.argv[1]](*sys.argv[2:])
