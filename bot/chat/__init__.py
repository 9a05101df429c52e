"""What the bot does with each message, and how it words its replies."""
