"""Run ports of old numeric programs and compare them with their printed runs."""
