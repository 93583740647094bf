"""Trains the same members on the same batches in PyTorch: one after another on two threads, then two at a time on one each.

Reads a folder that the benchmark wrote. Prints the seconds of each way, and the first member's mean loss over its last tenth.
"""
import json
import math
import multiprocessing
import sys
import time

import numpy as np
import torch

folder = sys.argv[1]
with open(f"{folder}/shape.json", encoding="utf-8") as file:
    shape = json.load(file)
STEPS, INPUTS, HIDDEN, DENSE, BATCHES = (shape[key] for key in ("steps", "inputs", "hidden", "dense", "batches"))
LEVELS, SCALES = torch.tensor(shape["levels"])[:, None], torch.tensor(shape["scales"])
MIDDLE = len(LEVELS) // 2
examples = torch.from_numpy(np.fromfile(f"{folder}/examples.bin", np.float32)).view(-1, STEPS * INPUTS + len(SCALES))


def train(member, threads):
    torch.set_num_threads(threads)
    lstm, dense, output = torch.nn.LSTM(INPUTS, HIDDEN), torch.nn.Linear(HIDDEN + INPUTS, DENSE), torch.nn.Linear(DENSE, len(LEVELS) * len(SCALES))
    parameters = [*lstm.parameters(), *dense.parameters(), *output.parameters()]
    torch.nn.utils.vector_to_parameters(torch.from_numpy(np.fromfile(f"{folder}/weights{member}.bin", np.float32)), parameters)
    groups = [{"params": [p for p in parameters if p.dim() == dim], "weight_decay": decay} for dim, decay in ((1, 0), (2, 0.05))]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.99))
    losses = []
    for step, rows in enumerate(torch.from_numpy(np.fromfile(f"{folder}/batches{member}.bin", np.int32)).long().view(BATCHES, -1)):
        batch = examples[rows]
        inputs, targets = batch[:, :STEPS * INPUTS].view(-1, STEPS, INPUTS).transpose(0, 1), batch[:, None, STEPS * INPUTS:]
        raw = output(dense(torch.cat([lstm(inputs)[1][0][0], inputs[-1]], 1)).relu()).view(len(rows), len(LEVELS), -1)
        below, median, above = raw.split([MIDDLE, 1, MIDDLE], 1)
        quantiles = torch.cat([median - below.abs().flip(1).cumsum(1).flip(1), median, median + above.abs().cumsum(1)], 1) * SCALES
        known, error = ~targets.isnan(), targets.nan_to_num() - quantiles
        loss = (error * ((LEVELS - (error < 0).float()) * known)).sum() / (known.sum() * len(LEVELS))
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(parameters, 1)
        progress = (step + 0.5) / BATCHES
        for group in optimiser.param_groups:
            group["lr"] = 0.003 * min(progress / 0.05, (1 + math.cos(math.pi * progress)) / 2)
        optimiser.step()
        losses.append(loss.item())
    return np.mean(losses[-BATCHES // 10:])


if __name__ == "__main__":
    with multiprocessing.Pool(2) as pool:
        began = time.perf_counter()
        pool.starmap(train, [(member, 1) for member in range(shape["members"])], 1)
        side_by_side = time.perf_counter() - began
    began = time.perf_counter()
    last_loss = [train(member, 2) for member in range(shape["members"])][0]
    print(time.perf_counter() - began, side_by_side, last_loss)
