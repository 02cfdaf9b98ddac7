"""Instances, bisections and their exact evaluation."""
