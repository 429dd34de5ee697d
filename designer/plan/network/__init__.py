"""The lines that trucks drive: aisles joined up, closures, door runs and open floor."""
