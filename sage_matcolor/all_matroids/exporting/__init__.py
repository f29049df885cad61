"""Writing a verdict into a folder that anybody can check without Sage."""
