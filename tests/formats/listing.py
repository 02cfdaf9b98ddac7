def edges_of(instance):
    """The edges as a user would write them: 'A-B 1.5 2', sorted."""
    lines = []
    for ends, weights in zip(instance.edges.tolist(), instance.weights.tolist(), strict=True):
        pair = "-".join(map(str, sorted(instance.labels[end] for end in ends)))
        numbers = (f"{instance.to_decimal(units):f}" for units in weights)
        lines.append(" ".join([pair, *(x.rstrip("0").rstrip(".") if "." in x else x for x in numbers)]))
    return sorted(lines)
