"""Trains a quantile network on Bellwether's features, and saves it as ONNX: train_model.py FEATURES.csv OUT.onnx"""
import csv
import sys

import onnx
import torch

COLUMNS = ["log_change_0_1", "log_change_1_2", "log_above_last_4", "log_chance", "log_all_change_0_1"]
LEVELS = [0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975]


def table(rows: list[dict[str, str]], names: list[str]) -> torch.Tensor:
    return torch.tensor([[float(row[name] or "nan") for name in names] for row in rows])


def main(features: str, out: str) -> None:
    with open(features, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    inputs = table(rows, COLUMNS)
    labels = table(rows, [name for name in rows[0] if name.startswith("label_")])
    steps, levels = labels.shape[1], torch.tensor(LEVELS)

    torch.manual_seed(0)
    network = torch.nn.Sequential(
        torch.nn.Linear(len(COLUMNS), 16), torch.nn.ReLU(), torch.nn.Linear(16, steps * len(LEVELS))
    )
    optimiser = torch.optim.AdamW(network.parameters(), lr=0.01)
    known = labels.isfinite()
    for _ in range(300):
        # Noise keeps it from learning a few rows by heart.
        quantiles = network(inputs + 0.5 * torch.randn_like(inputs)).view(-1, steps, len(LEVELS))
        errors = labels[known].unsqueeze(1) - quantiles[known]
        optimiser.zero_grad()
        torch.maximum(levels * errors, (levels - 1) * errors).mean().backward()
        optimiser.step()

    torch.onnx.export(network, (inputs[:1],), out, input_names=["rows"], dynamic_axes={"rows": {0: "count"}})
    model = onnx.load(out)
    onnx.helper.set_model_props(model, {"columns": ",".join(COLUMNS), "levels": ",".join(map(str, LEVELS))})
    onnx.save(model, out)


if __name__ == "__main__":
    main(*sys.argv[1:])
